using CellSim.Reporting.Html;

namespace CellSim.Reporting.Sweeping;

/// <summary>
/// Finds how far a key can go before a figure exceeds a limit in any seed, such as a feeder's hosting capacity.
/// </summary>
/// <param name="sweep">The runs.</param>
/// <param name="along">The key's axis. Its values count as <see cref="SweepAxis.InOrder"/> has them.</param>
/// <param name="figure">The figure.</param>
/// <param name="limit">The most that is allowed.</param>
internal sealed class SweepLimits(Sweep sweep, int along, string figure, double limit)
{
    /// <summary>More cases than this are listed in a table.</summary>
    public const int MostNamed = 4;

    private const string Unknown = "–";

    /// <summary>
    /// One for each combination of the other keys. A run without the figure ends the search, as it may have exceeded.
    /// </summary>
    public KeyFigure[] Findings() => Array.ConvertAll(SweepCharts.Cases(sweep, along), runs =>
    {
        IReadOnlyList<string> values = sweep.Axes[along].Values;
        int[] order = sweep.Axes[along].InOrder();
        IGrouping<int, SweptRun>? first = runs.GroupBy(run => run.Values[along])
            .OrderBy(seeds => Array.IndexOf(order, seeds.Key))
            .FirstOrDefault(seeds => seeds.Any(run => run[figure] is not { } value || value > limit));
        int exceeding = first?.Count(run => run[figure] > limit) ?? 0;
        int held = (first is null ? order.Length : Array.IndexOf(order, first.Key)) - 1;
        return new KeyFigure(
            runs.Key is "" ? sweep.ShortName(along) : runs.Key,
            held >= 0 ? values[order[held]] : exceeding > 0 ? "none" : Unknown,
            first is null ? "never exceeded"
            : exceeding == 0 ? $"not known at {values[first.Key]}"
            : $"exceeded at {values[first.Key]}" + (first.Count() > 1 ? $", in {exceeding} of {first.Count()} seeds" : ""));
    });

    public string Question =>
        $"The last value of {sweep.ShortName(along)} up to which {figure} stays at or below {limit} in every run";

    /// <summary>Names each case if they are few, and otherwise counts the cases at each value.</summary>
    public string Answer()
    {
        KeyFigure[] findings = Findings();
        static string ValueOf(KeyFigure finding) => finding.Value == Unknown ? "not known" : finding.Value;
        IEnumerable<string> parts = findings.Length switch
        {
            1 => [ValueOf(findings[0])],
            <= MostNamed => findings.Select(each => $"{ValueOf(each)} with {each.Label}"),
            _ => findings.CountBy(ValueOf).Select(each => $"{each.Key} in {Readable.Count(each.Value, "case")}"),
        };
        return $"{Question} is {string.Join("; ", parts)}. Values between those that were run are not tested.";
    }

    public ReportSection Section() => new(
        "Where the limit is reached",
        $"{Question}.",
        Table: new ReportTable(
            ["Case", "Holds up to", "Beyond that"],
            [.. Findings().Select(IReadOnlyList<string> (each) => [each.Label, each.Value, each.Meaning])],
            EndsInProse: true));
}
