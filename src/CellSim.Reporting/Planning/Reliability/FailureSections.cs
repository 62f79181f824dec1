using System.Text.Json.Nodes;
using CellSim.Core.Planning.Reliability;
using CellSim.Reporting.Comparing;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Planning.StudyTerms;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Planning.Reliability;

/// <summary>The sections on heat not supplied and its cost, in which every figure is named by its operator.</summary>
/// <param name="study">What was studied.</param>
/// <param name="cases">The cases that have a plan.</param>
internal sealed class FailureSections(ReliabilityStudy study, IReadOnlyList<CaseFigures> cases)
{
    public const string Operators =
        "Heat not supplied depends on how the storage is run. Kept full, it is a reserve against failures. With foresight, the "
        + "operator knows each failure beforehand, which is the method of Mostafa et al. and is optimistic. On schedule, the "
        + "storage holds only what the least-cost plan needs.";

    private static readonly Operator KeptFull = new(
        "Kept full", Palette.Green, "diamond", each => each.EhnsKeptFull, each => each.OutlayKeptFull);

    private static readonly Operator Foresight = new(
        "With foresight", Palette.Orange, "square-open", each => each.EhnsForesight, each => each.Outlay);

    private static readonly Operator OnSchedule = new(
        "On schedule", Palette.Blue, "circle", each => each.Ehns, each => each.Outlay);

    private Operator[] Compared => study.HasForesight ? [KeptFull, Foresight] : [KeptFull, Foresight, OnSchedule];

    /// <summary>Beside the full storage, the one operator whose costs are worked out.</summary>
    private Operator LeastCost => Compared[^1];

    public static string Interval(Estimate? estimate) => estimate?.Show(value => Fixed(value, "#,0.0")) ?? "–";

    public ReportSection[] All() => [HeatNotSupplied(), Costs()];

    private ReportSection HeatNotSupplied() => new(
        "Expected heat not supplied",
        "Means with 95 % confidence intervals. All cases meet the same failures, so the change from the deterministic case is "
        + "known better than either mean. With no storage, the unavailability of heat pump and transformer alone gives "
        + $"{Energy(CaseFigures.EhnsWithoutStorageKwh(study))}.",
        Compared.Aggregate(
            new Chart("Storage (kWh)", "Heat not supplied (kWh)"),
            (chart, how) => AddPoints(chart, how, each => each.Plan!.StorageKwh, how.Ehns)),
        new ReportTable(
            ["Case", "Storage (kWh)", .. Compared.Select(how => $"{how.Name} (kWh)"), "Change if kept full (kWh)"],
            [.. cases.Select(string[] (each) =>
            [
                each.Label,
                Fixed(each.Plan!.StorageKwh, "#,0"),
                .. Compared.Select(how => Interval(how.Ehns(each))),
                Interval(each.EhnsChangeKeptFull),
            ])]));

    private ReportSection Costs() => new(
        "Cost against reliability",
        "What storage and electricity cost on average, against the heat that is still not supplied. Lower left is better. "
        + $"The expected costs in the table add that heat at {study.System.UnsuppliedPrice} EUR per kWh.",
        new[] { KeptFull, LeastCost }.Aggregate(
            new Chart("Expected heat not supplied (kWh)", "Storage and electricity (EUR)"),
            (chart, how) => AddPoints(chart, how, each => how.Ehns(each)?.Mean, how.Outlay)),
        new ReportTable(
            ["Case", "Storage (kWh)", $"{KeptFull.Name} (EUR)", $"{LeastCost.Name} (EUR)"],
            [.. cases.Select(each => new[]
            {
                each.Label,
                Fixed(each.Plan!.StorageKwh, "#,0"),
                Whole(each.ExpectedCostKeptFull?.Mean),
                Whole(each.ExpectedCost?.Mean),
            })]));

    private Chart AddPoints(Chart chart, Operator how, Func<CaseFigures, double?> x, Func<CaseFigures, Estimate?> y)
    {
        chart.Layout["hovermode"] = "closest";
        return chart.Add(new JsonObject
        {
            ["type"] = "scatter",
            ["mode"] = how == KeptFull ? "markers+text" : "markers",
            ["name"] = how.Name,
            ["x"] = Chart.Numbers(cases.Select(x)),
            ["y"] = Chart.Numbers(cases.Select(each => y(each)?.Mean)),
            ["error_y"] = Estimate.ErrorBars([.. cases.Select(y)]),
            ["text"] = Chart.Labels(cases.Select(each => each.Case.Epsilon is null ? "" : each.Label)),
            ["hovertext"] = Chart.Labels(cases.Select(each => each.Label)),
            ["textposition"] = "bottom left",
            ["cliponaxis"] = false,
            ["marker"] = new JsonObject { ["color"] = how.Colour, ["size"] = 9, ["symbol"] = how.Symbol },
        });
    }

    /// <summary>A way of running the storage, with its look in charts and its figures.</summary>
    private sealed record Operator(
        string Name, string Colour, string Symbol, Func<CaseFigures, Estimate?> Ehns, Func<CaseFigures, Estimate?> Outlay);
}
