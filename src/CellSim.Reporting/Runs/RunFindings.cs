using CellSim.Reporting.Grids;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Runs;

/// <summary>A run's summary in words, for the report and the terminal.</summary>
internal static class RunFindings
{
    public static string Scope(RunSummary run) =>
        $"{Count(run.Households, "household")} in {Count(run.Districts, "district")}, "
        + $"{Count(run.Steps, "step")} of {run.StepMinutes} min from {run.Start[..10]}";

    public static string Answer(RunSummary run)
    {
        if (run.Coverage is null)
        {
            return "There was no request, so the homes kept to their baseline: what they do when nobody asks.";
        }

        double share = (run.ServedUpKwh - run.ServedDownKwh) / (run.RequestedUpKwh - run.RequestedDownKwh);
        return $"The homes met {Percent(run.Coverage)} of {Count(run.RequestSteps, "request")} in full, and served "
            + $"{Percent(Math.Round(share, 9))} of the energy asked for. Rebound came to {Energy(run.ReboundKwh)}: "
            + "energy that devices drew or withheld unasked, because earlier deliveries had changed their stores. "
            + $"{Energy(run.OpposedKwh)} of it could not be offset, and reached the grid against the request.";
    }

    public static IReadOnlyList<KeyFigure> Figures(RunSummary run) =>
    [
        new("Coverage", Percent(run.Coverage),
            $"of the requests met in full: {Percent(run.CoverageUp)} up, {Percent(run.CoverageDown)} down"),
        new("Served up", Energy(run.ServedUpKwh),
            $"of {Energy(run.RequestedUpKwh)} requested as less draw or more feed-in"),
        new("Served down", Energy(run.ServedDownKwh),
            $"of {Energy(run.RequestedDownKwh)} requested as more draw or less feed-in"),
        new("Rebound", Energy(run.ReboundKwh), "of unasked deviation, summed over the devices"),
        new("Against the request", Energy(run.OpposedKwh), "of rebound that no offer could offset"),
        new("Extra net draw", Energy(run.ActualKwh - run.BaselineKwh),
            "over the baseline without requests"
            + (run.CurtailedKwh > 0 ? $", with {Energy(run.CurtailedKwh)} of curtailed PV" : "")),
        .. run.Grid is { } grid ? RunGridReport.Figures(grid) : [],
    ];

    /// <summary>Null if all heat demand was served.</summary>
    public static string? UnmetHeatNotice(RunSummary run) => run.UnmetHeatKwh > 1e-6
        ? $"Heat pumps left {Energy(run.UnmetHeatKwh)} of heat demand unmet, against "
            + $"{Energy(run.BaselineUnmetHeatKwh)} without requests. households.csv shows in which homes."
        : null;
}
