using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>A component's size: a number, or a variable for the solver to choose.</summary>
/// <param name="Value">The size.</param>
/// <param name="Max">The most that it can be; finite.</param>
internal readonly record struct Size(Linear Value, double Max)
{
    public static implicit operator Size(double size) => new(size, size);

    public static Size operator *(double factor, Size size) => new(factor * size.Value, factor * size.Max);

    public static Size Between(LinearModel model, double min, double max) =>
        min == max ? max : new Size(model.Variable(min, max), max);

    /// <summary>A new variable from zero up to this size.</summary>
    public Linear NewVariable(LinearModel model)
    {
        Linear variable = model.Variable(0, Max);
        if (!Value.Terms.IsEmpty)
        {
            model.AtMost(variable, Value);
        }

        return variable;
    }
}
