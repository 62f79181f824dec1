using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>The output of a machine that is either off or runs between a least share of its size and all of it.</summary>
internal static class PartLoad
{
    /// <summary>A new variable for one step. A least share of zero needs no switch.</summary>
    public static Linear NewOutput(LinearModel model, Size size, double leastShare) => New(model, size, leastShare).Output;

    /// <summary>The same with its switch, which is a constant 1 if there is none.</summary>
    public static (Linear Output, Linear On) New(LinearModel model, Size size, double leastShare)
    {
        Linear output = size.NewVariable(model), on = 1;
        if (leastShare > 0)
        {
            on = model.Switch();
            model.AtMost(output, size.Max * on);
            model.AtLeast(output, leastShare * (size.Value - (size.Max * (1 - on))));
        }

        return (output, on);
    }
}
