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

        double share = (run.DeliveredUpKwh - run.DeliveredDownKwh) / (run.RequestedUpKwh - run.RequestedDownKwh);
        return $"The homes met {Percent(run.Coverage)} of {Count(run.RequestSteps, "request")} in full, and delivered "
            + $"{Percent(Math.Round(share, 9))} of the energy asked for. {Energy(run.ReboundKwh)} came back as rebound: "
            + "power that a device drew or withheld unasked, because an earlier delivery had changed its store.";
    }

    public static IReadOnlyList<KeyFigure> Figures(RunSummary run) =>
    [
        new("Coverage", Percent(run.Coverage),
            $"of the requests met in full: {Percent(run.CoverageUp)} up, {Percent(run.CoverageDown)} down"),
        new("Delivered up", Energy(run.DeliveredUpKwh),
            $"of {Energy(run.RequestedUpKwh)} requested as less draw or more feed-in"),
        new("Delivered down", Energy(run.DeliveredDownKwh),
            $"of {Energy(run.RequestedDownKwh)} requested as more draw or less feed-in"),
        new("Rebound", Energy(run.ReboundKwh),
            $"summed over devices; net, {Energy(run.HarmfulReboundKwh)} ran against a request"),
        new("Extra consumption", Energy(run.ActualKwh - run.BaselineKwh),
            "at the meters against the baseline without requests"),
        new("Unmet heat", Energy(run.UnmetHeatKwh), $"against {Energy(run.BaselineUnmetHeatKwh)} in the baseline"),
    ];

    /// <summary>Null if all heat demand was served.</summary>
    public static string? UnmetHeatNotice(RunSummary run) => run.UnmetHeatKwh > 1e-6
        ? $"Heat pumps left {Energy(run.UnmetHeatKwh)} of heat demand unmet. households.csv shows in which homes."
        : null;
}
