namespace CellSim.Reporting.Grids;

/// <summary>How long a quantity spent at each level, kept as counts per narrow band so that no history is needed.</summary>
internal sealed class DurationCurve(double bandWidth)
{
    private readonly SortedDictionary<long, int> _steps = [];

    public void Add(double value)
    {
        long band = (long)Math.Round(value / bandWidth);
        _steps[band] = _steps.GetValueOrDefault(band) + 1;
    }

    /// <summary>The corners of the curve: each level, with the hours for which it was reached or passed.</summary>
    public IEnumerable<(double Hours, double Level)> Points(double stepHours, bool highestFirst)
    {
        long before = 0;
        foreach ((long band, int steps) in highestFirst ? _steps.Reverse() : _steps)
        {
            yield return (before * stepHours, band * bandWidth);
            before += steps;
            yield return (before * stepHours, band * bandWidth);
        }
    }
}
