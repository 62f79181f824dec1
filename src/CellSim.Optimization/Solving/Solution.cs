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

    public double this[Linear value] => value.ValueAt(Values);

    public double[] this[IEnumerable<Linear> series] => [.. series.Select(value => this[value])];
}
