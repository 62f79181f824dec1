using CellSim.Core.Devices.Solar;
using CellSim.Core.Equipment;
using CellSim.Core.Indicators;
using CellSim.Core.Results;
using CellSim.Core.Stresses;
using CellSim.Reporting.Grids;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Runs;

/// <summary>A run's summary in words, for the report and the terminal.</summary>
internal static class RunFindings
{
    /// <summary>A smaller total is rounding noise.</summary>
    private const double Negligible = 1e-6;

    public static string Scope(RunSummary run) =>
        $"{Count(run.Households, "household")} in {Count(run.Districts, "district")}, "
        + $"{Count(run.Steps, "step")} of {run.StepMinutes} min from {run.Start[..10]}"
        + (run.Reserves == "none" ? "" : $", with {run.Reserves} reserves")
        + (run.Stress == "none" ? "" : $", under the stress {run.Stress}");

    /// <summary>A run without requests is a study of its grid or its buildings, so these then come first.</summary>
    public static string Answer(RunSummary run)
    {
        string?[] effects =
            [run.Totals.Grid is { } grid ? RunGridReport.Answer(grid) : null, BuildingSections.Answer(run.Totals)];
        string?[] sentences = run.Market is { } market ? [market.Answer, .. effects]
            : run.Totals.Delivery.Coverage is null ? [.. effects, WithoutRequests(run.Totals.Delivery)]
            : [OnRequests(run), .. effects];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static IReadOnlyList<KeyFigure> Figures(RunSummary run)
    {
        DeliveryTotals totals = run.Totals.Delivery;
        (DirectionTotals up, DirectionTotals down) = (totals.Up, totals.Down);
        IReadOnlyList<KeyFigure> ofGrid =
            run.Totals.Grid is { } grid ? RunGridReport.Figures(grid, totals.Total(LoopResults.Dimmed)) : [];
        KeyFigure rebound =
            new("Rebound", Energy(totals.Total(LoopResults.AbsoluteRebound)), "of unasked deviation, summed over the devices");
        return run.Market is { } market ? [.. market.Figures, .. ofGrid, .. run.Deployment?.Figures ?? []]
            : totals.Coverage is null && ofGrid.Count > 0 ? [.. ofGrid, rebound, .. run.Deployment?.Figures ?? []] :
        [
            new("Coverage", Percent(totals.Coverage),
                $"of the requests met {Met(run.Tolerance)}: {Percent(up.Coverage)} up, {Percent(down.Coverage)} down"),
            new("Served up", Energy(up.ServedKwh, up.RequestedKwh),
                $"of {Energy(up.RequestedKwh)} requested as less draw or more feed-in"),
            new("Served down", Energy(down.ServedKwh, down.RequestedKwh),
                $"of {Energy(down.RequestedKwh)} requested as more draw or less feed-in"),
            .. totals.FirmDelivered is { } delivered
                ? [new("Firm delivered", Percent(delivered), $"of the {Energy(totals.FirmAcceptedKwh)} accepted for events")]
                : Array.Empty<KeyFigure>(),
            rebound,
            new("Against the request", Energy(totals.OpposedKwh), "that the meters showed in the wrong direction"),
            new("Extra net draw", Energy(totals.Total(LoopResults.Actual) - totals.Total(LoopResults.Baseline)),
                "over the baseline without requests"
                + (totals.Total(CurtailablePvSpec.Curtailed) is > 0 and var kwh ? $", with {Energy(kwh)} of curtailed PV" : "")),
            .. ofGrid,
            .. run.Deployment?.Figures ?? [],
        ];
    }

    /// <summary>What went wrong for the homes or in the run, and must not be overlooked.</summary>
    public static IEnumerable<string> Warnings(RunSummary run)
    {
        RunTotals totals = run.Totals;
        foreach (StepResult result in DeviceKinds.Results.All)
        {
            if (result.Warning is { } sentence && totals.Total(result) is > Negligible and var total)
            {
                string baseline = result.InBaseline is { } twin
                    ? $", against {DeviceResultSection.Show(twin, totals.Total(twin))} without requests"
                    : "";
                string harm = sentence(DeviceResultSection.Show(result, total));
                yield return $"{harm}{baseline}. households.csv shows in which homes.";
            }
        }

        if (totals.Grid is { ActualViolationSteps: > 0 } grid)
        {
            yield return $"A grid limit was violated in {Count(grid.ActualViolationSteps, "step")}"
                + (totals.Total(LoopResults.Dimmed) > 0 ? " despite dimming" : "")
                + $", against {grid.BaselineViolationSteps:N0} in the baseline. grid-elements.csv shows where.";
        }

        if (totals.Spec is { HasBuildings: true, Rules.Stress.ColdSpell: { ExtraHeat: > 0, ColderK: 0 } })
        {
            yield return "The cold spell does not reach the buildings: they feel its colder_k, and not its extra_heat.";
        }

        if (totals.Delivery.Clamps > 0)
        {
            string setPoints = Count(totals.Delivery.Clamps, "set point");
            yield return run.WasServed
                ? $"{setPoints} of the client did not come through as given."
                : $"{setPoints} of {run.Strategy} exceeded the offer, and got cut.";
        }

        if (totals.FailedScheduleDays > 0)
        {
            yield return $"The price schedules of {Count(totals.FailedScheduleDays, "home-day")} could not be solved, and "
                + "fell back to rules.";
        }

        foreach (string notice in (run.Market?.Warnings() ?? []).Concat(run.Deployment?.Notices ?? []))
        {
            yield return notice;
        }
    }

    /// <summary>How closely a request had to be met to count as covered.</summary>
    public static string Met(double tolerance) => tolerance == 0 ? "in full" : $"within ±{100 * tolerance:0.##} %";

    private static string WithoutRequests(DeliveryTotals totals) =>
        totals.Up.DeliveredKwh - totals.Down.DeliveredKwh is > Negligible and var deviationKwh
            ? $"There was no request. Even so, the meters deviated by {Energy(deviationKwh)} from the baseline, which is "
                + "what the homes do with no request, fault or dimming."
            : "There was no request, so the homes kept to their baseline: what they do when nobody asks.";

    private static string OnRequests(RunSummary run)
    {
        DeliveryTotals totals = run.Totals.Delivery;
        string otherCauses =
            (run.Stress == StressSpec.None.Name ? "" : " or faults")
                + (totals.Total(LoopResults.Dimmed) > 0 ? " or dimming" : "");
        double share = (totals.Up.ServedKwh - totals.Down.ServedKwh) / (totals.Up.RequestedKwh - totals.Down.RequestedKwh);
        return $"The homes met {Percent(totals.Coverage)} of {Count(totals.RequestSteps, "request")} {Met(run.Tolerance)}, "
            + $"and served {Percent(Math.Round(share, 9))} of the energy asked for. "
            + new MissedRequests(totals.MissedKwh).MainCause
            + $"Rebound came to {Energy(totals.Total(LoopResults.AbsoluteRebound))}: energy that devices drew or withheld "
            + $"unasked, because earlier deliveries{otherCauses} had changed their stores.";
    }
}
