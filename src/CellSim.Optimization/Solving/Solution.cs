using CellSim.Core.Planning;

namespace CellSim.Optimization.Solving;

/// <summary>What a solve gave. It is a copy, and outlives its solver.</summary>
/// <param name="status">How the solve ended.</param>
/// <param name="values">One per variable; null if there is no solution.</param>
/// <param name="gap">The distance from the proven bound, relative to the objective.</param>
internal sealed class Solution(SolveStatus status, double[]? values = null, double gap = 0)
{
    public SolveStatus Status => Quality.Status;

    public SolveQuality Quality { get; } = new(status, gap, 1);

    public bool Exists => values is not null;

    public double[] Values => values ?? throw new InvalidOperationException($"The solve ended as {Quality.StatusName}.");

    /// <summary>A gap of 1 stands for any larger one, as when no bound is known yet.</summary>
    public static double GapOf(double objective, double bound) =>
        Math.Abs(objective - bound) is > 1e-7 and var distance ? Math.Min(1, distance / Math.Abs(objective)) : 0;

    public double this[Linear value] => value.ValueAt(Values);

    public double[] this[IEnumerable<Linear> series] => [.. series.Select(value => this[value])];
}
