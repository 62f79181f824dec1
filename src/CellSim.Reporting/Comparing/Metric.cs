namespace CellSim.Reporting.Comparing;

/// <summary>A figure of a compared run: a column of runs.csv and of comparison.csv. docs/strategies.md defines them.</summary>
internal sealed record Metric(string Column, Func<ComparedRun, double?> Of)
{
    public static Metric Coverage { get; } = new("coverage", run => run.Totals.Coverage);

    public static Metric Rebound { get; } = new("rebound_kwh", run => run.Totals.ReboundKwh);

    public static Metric Shortfall { get; } = new("shortfall_kwh", run => run.Totals.ShortfallKwh);

    public static Metric Reliability { get; } = new("reliability", run => run.Totals.Reliability);

    public static Metric HarmfulRebound { get; } = new("harmful_rebound_kwh", run => run.Totals.HarmfulReboundKwh);

    public static Metric Violations { get; } = new("caused_violation_steps", run => run.Grid?.CausedViolationSteps);

    public static Metric Cycles { get; } = new("battery_cycles", run => run.Homes?.Cycles(run.Totals.DischargedKwh));

    public static Metric UnmetHeat { get; } = new("unmet_heat_kwh", run => run.Totals.UnmetHeatKwh);

    public static Metric Bill { get; } = new("bill_change_eur_per_household", run => run.Homes?.BillChangeEur / run.Households);

    public static Metric Fairness { get; } = new("fairness", run => run.Homes?.Fairness);

    public static Metric AboveBound { get; } = new("shortfall_above_bound_kwh", run => run.Totals.ShortfallKwh - run.BoundKwh);

    public static IReadOnlyList<Metric> All { get; } =
    [
        Coverage,
        Rebound,
        new("requested_kwh", run => run.Totals.Up.RequestedKwh - run.Totals.Down.RequestedKwh),
        new("offered_kwh", run => run.Totals.PromisedKwh),
        new("served_kwh", run => run.Totals.Up.ServedKwh - run.Totals.Down.ServedKwh),
        Reliability,
        Shortfall,
        AboveBound,
        HarmfulRebound,
        Violations,
        Cycles,
        new("baseline_battery_cycles", run => run.Homes?.Cycles(run.Totals.BaselineDischargedKwh)),
        UnmetHeat,
        new("car_shortfall_kwh", run => run.Totals.CarShortfallKwh),
        Bill,
        Fairness,
        new("clamped_set_points", run => run.Totals.Clamps),
        new("failed_schedule_days", run => run.FailedScheduleDays),
    ];
}
