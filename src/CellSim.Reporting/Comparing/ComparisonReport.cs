using System.Globalization;
using System.Text.Json.Nodes;
using CellSim.Core.Indicators;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using CellSim.Reporting.Runs;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Comparing;

/// <summary>A comparison in words, tables and charts, for the report and the terminal.</summary>
internal sealed class ComparisonReport(Comparison comparison)
{
    /// <summary>A class of request sizes with fewer requests than this share is too noisy to plot.</summary>
    private const double LeastShareOfRequests = 0.005;

    private const string Terms =
        "Shortfall is the energy between request and delivery. Firm delivered "
        + "is the part of the energy accepted for events that the meters showed. Rebound is deviation that nobody "
        + "asked for, and harmful when it opposes the request. The bill is the change against no requests, before any payment "
        + "for them. Fairness is 1 when every home is dispatched alike for the size of its devices. The bound is the "
        + "least shortfall that the devices allow with perfect foresight; no real strategy reaches it.";

    private static readonly (string Heading, Metric Metric, double Factor, string Format)[] Shown =
    [
        ("Blocks kept (%)", Metric.BlocksKept, 100, "0.0"),
        ("Net income (EUR)", Metric.NetIncome, 1, "#,0"),
        ("Traded (kWh)", Metric.Named("traded_kwh"), 1, "#,0"),
        ("Coverage (%)", Metric.Coverage, 100, "0.0"),
        ("Shortfall (kWh)", Metric.Shortfall, 1, "#,0"),
        ("Above the bound (kWh)", Metric.Named("shortfall_above_bound_kwh"), 1, "#,0"),
        ("Firm delivered (%)", Metric.Named("firm_delivered"), 100, "0.0"),
        ("Harmful rebound (kWh)", Metric.Named("harmful_rebound_kwh"), 1, "#,0"),
        ("Grid violations (steps)", Metric.Named("caused_violation_steps"), 1, "#,0.#"),
        ("Battery cycles", Metric.Named("battery_cycles"), 1, "0.0"),
        ("Unmet heat (kWh)", Metric.Named("unmet_heat_kwh"), 1, "#,0.#"),
        ("Bill per home (EUR)", Metric.Named("bill_change_eur_per_household"), 1, "0.00"),
        ("Fairness", Metric.Named("fairness"), 1, "0.00"),
    ];

    private int Seeds => comparison.ByStress[0][0].Runs.Length;

    private bool HasMarket => comparison.ByStress[0][0].HasMarket;

    private Metric Score => comparison.ByStress[0][0].Score;

    private string ScoreName => HasMarket ? "blocks kept" : "coverage";

    public string Scope =>
        $"Strategies: {comparison.ByStress[0].Length}. Stress cases: {comparison.ByStress.Count}. Seeds: {Seeds}. "
        + $"Households: {comparison.ByStress[0][0].Runs[0].Households:N0}.";

    /// <summary>One per stress: who leads, and whether that is clear.</summary>
    public IReadOnlyList<KeyFigure> Figures => [.. comparison.ByStress.Select(cells =>
    {
        Cell[] ranked = [.. cells.OrderBy(cell => cell.Rank)];
        string lead = ranked is not [_, var second, ..] || second.GapIn(Score) is not { } gap ? ""
            : gap.Mean == 0 ? $", level with {second.Strategy}"
            : $", {Show(gap with { Mean = -gap.Mean }, 100, "0.0")} points ahead of {second.Strategy}"
                + (gap is { HalfWidth: not null, IsClearOfZero: false } ? ", which may be chance" : "");
        string share = Percent(ranked[0][Score]?.Mean);
        string result = HasMarket
            ? $"keeps {share} of the blocks and nets {Money(ranked[0][Metric.NetIncome]?.Mean ?? 0)}"
            : $"covers {share}";
        return new KeyFigure(Title(cells), ranked[0].Strategy, result + lead);
    })];

    public ReportPage Page(Provenance provenance, IEnumerable<string> notices) => new(
        $"Strategies compared on {provenance.Name}",
        Scope,
        Answer(),
        [.. notices.Prepend(provenance.GeneratedNotice).OfType<string>()],
        Figures,
        [CoverageChart(), .. comparison.ByStress.Select(Ranking)])
    {
        InputWarnings = provenance.Warnings,
        Terms = (HasMarket ? $"{MarketReport.Terms} " : "")
            + $"Coverage is the share of requests met {RunFindings.Met(comparison.ByStress[0][0].Runs[0].Tolerance)}. {Terms}",
    };

    private static string Title(Cell[] stress) => stress[0].Stress == "none" ? "Without stress" : $"Under {stress[0].Stress}";

    private static string Show(Estimate? estimate, double factor, string format) =>
        estimate?.Show(value => (factor * value).ToString(format, CultureInfo.InvariantCulture)) ?? "–";

    private static ReportSection Ranking(Cell[] cells)
    {
        var columns = Shown.Where(column => cells[0][column.Metric] is not null).ToList();
        var chart = new Chart("Size of the request, up or down (kW)", "Coverage (%)");
        chart.Layout["xaxis"]?["type"] = "log";
        chart.Layout["xaxis"]?["dtick"] = "D2";
        chart.Layout["xaxis"]?["tickformat"] = ",~r";
        foreach ((int index, Cell cell) in cells.Index())
        {
            var sizes = new CoverageBySize();
            Array.ForEach(cell.Runs, run => sizes.Add(run.BySize));
            int requests = sizes.Classes.Sum(each => each.Requests);
            var points = sizes.Classes.Where(each => each.Requests >= LeastShareOfRequests * requests).ToList();
            JsonArray sizesKw = Chart.Numbers(points.Select(each => (double?)each.MeanKw));
            chart.Add(Trace(cell, index, "lines+markers", sizesKw, points.Select(each => (double?)each.Coverage)));
        }

        return new ReportSection(
            Title(cells),
            "Coverage by the size of the request, and the strategies by rank."
            + (cells[0].Bound is { } bound
                ? $" The bound with perfect foresight is a shortfall of {Show(bound, 1, "#,0")} kWh." : ""),
            chart,
            new ReportTable(
                ["Strategy", .. columns.Select(column => column.Heading)],
                [.. cells.OrderBy(cell => cell.Rank).Select(cell => (IReadOnlyList<string>)
                [
                    $"{cell.Rank}.\u00A0{cell.Strategy}",
                    .. columns.Select(column => Show(cell[column.Metric], column.Factor, column.Format)),
                ])]));
    }

    private static JsonObject Trace(Cell cell, int index, string mode, JsonArray x, IEnumerable<double?> shares) => new()
    {
        ["mode"] = mode,
        ["name"] = Chart.Literal(cell.Strategy),
        ["x"] = x,
        ["y"] = Chart.Numbers(shares.Select(share => 100 * share)),
        ["marker"] = new JsonObject { ["color"] = Palette.At(index), ["symbol"] = index, ["size"] = 8 },
    };

    private string Answer()
    {
        IGrouping<string, Cell>[] ranked = [.. comparison.ByStress.SelectMany(cells => cells).GroupBy(cell => cell.Strategy)
            .OrderByDescending(MeanScore)
            .ThenBy(cells => cells.Sum(cell => cell.Rank))];
        return (ranked is [var first, var second, ..] ? Verdict(first, second) : "")
            + $"Over all cases, by {ScoreName}, the strategies rank as "
            + $"{string.Join(", ", ranked.Select(cells => $"{cells.Key} ({Percent(MeanScore(cells))})"))}. "
            + (Seeds > 1
                ? "All met the same weather, requests and faults. ± and brackets give 95 % confidence intervals over the seeds."
                : "With one seed there are no confidence intervals.");
    }

    private double? MeanScore(IEnumerable<Cell> cells) => cells.Average(cell => cell[Score]?.Mean);

    /// <summary>Judges the lead seed by seed, each seed's being its mean over the stresses.</summary>
    private string Verdict(IGrouping<string, Cell> first, IGrouping<string, Cell> second)
    {
        double? ScoreIn(IEnumerable<Cell> cells, int seed) => cells.Average(cell => Score.Of(cell.Runs[seed]));
        return Estimate.Of(Enumerable.Range(0, Seeds).Select(seed => ScoreIn(first, seed) - ScoreIn(second, seed))) switch
        {
            null => "",
            { Mean: < 1e-12 } => $"{first.Key} and {second.Key} are level in {ScoreName}. ",
            { HalfWidth: null } => $"{first.Key} leads in this one seed. ",
            { IsClearOfZero: true } => $"{first.Key} leads, by more than chance would explain. ",
            _ => $"No strategy is clearly the best: the lead of {first.Key} over {second.Key} may be chance. ",
        };
    }

    private ReportSection CoverageChart()
    {
        var chart = new Chart("Stress", $"{Capital(ScoreName)} (%)");
        chart.Layout["yaxis"]?["autorangeoptions"] = new JsonObject { ["clipmin"] = -2, ["clipmax"] = 102 };
        chart.Layout["scattermode"] = "group";
        chart.Layout["xaxis"]?["type"] = "category";
        foreach ((int index, Cell first) in comparison.ByStress[0].Index())
        {
            Estimate?[] coverage = [.. comparison.ByStress.Select(cells => cells[index][Score])];
            JsonArray stresses = Chart.Labels(comparison.ByStress.Select(cells => cells[0].Stress));
            JsonObject trace = Trace(first, index, "markers", stresses, coverage.Select(each => each?.Mean));
            trace["error_y"] = Estimate.ErrorBars(coverage, 100);
            chart.Add(trace);
        }

        return new ReportSection(
            $"{Capital(ScoreName)} under each stress",
            "Means over the seeds with their intervals. Much of an interval is weather and requests that all strategies share, "
            + "so the leads above, which compare seed by seed, are surer than these bars suggest.",
            chart);
    }
}
