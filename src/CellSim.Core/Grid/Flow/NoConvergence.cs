namespace CellSim.Core.Grid.Flow;

/// <summary>The message for a power flow without a solution.</summary>
internal static class NoConvergence
{
    private const int LoadsNamed = 5;

    /// <param name="grid">Its name.</param>
    /// <param name="situation">Which draws were solved, such as "at its table values".</param>
    /// <param name="draws">Who draws how much.</param>
    public static string Explain(string grid, string situation, IEnumerable<(string Who, double Kw)> draws) =>
        $"The power flow of the grid {grid} does not converge {situation}, so it can't carry this power. The largest loads are "
        + string.Join(", ", draws.OrderByDescending(draw => Math.Abs(draw.Kw)).Take(LoadsNamed)
            .Select(draw => $"{draw.Who} ({draw.Kw:0.#} kW)"))
        + ". Check their sizes and units, and the grid's lengths and impedances.";
}
