using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>A PV array that may be curtailed, and never gives more than its peak power.</summary>
internal sealed class PvModel(LinearModel model, Horizon horizon, Size peakKw, Func<int, double> yieldKwPerKwp)
{
    /// <summary>Generation: positive.</summary>
    public Linear[] OutputKw { get; } =
        horizon.Each(step => (Math.Clamp(yieldKwPerKwp(step), 0, 1) * peakKw).NewVariable(model));
}
