using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>The output of a machine that is either off or runs between a least share of its size and all of it.</summary>
internal static class PartLoad
{
    /// <summary>A new variable for one step. A least share of zero needs no switch.</summary>
    public static Linear NewOutput(LinearModel model, Size size, double leastShare)
    {
        Linear output = size.NewVariable(model);
        if (leastShare > 0)
        {
            Linear on = model.Switch();
            model.AtMost(output, size.Max * on);
            model.AtLeast(output, leastShare * (size.Value - (size.Max * (1 - on))));
        }

        return output;
    }
}
