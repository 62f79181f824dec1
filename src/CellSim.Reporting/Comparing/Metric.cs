using CellSim.Reporting.Runs;

namespace CellSim.Reporting.Comparing;

/// <summary>
/// A column of runs.csv and of comparison.csv: a figure of the run's summary, or one that only a comparison has.
/// </summary>
internal sealed record Metric(string Column, Func<ComparedRun, double?> Of)
{
    public static IReadOnlyList<Metric> All { get; } =
    [
        .. RunFigure.All.Select(figure => new Metric(figure.Key, run => run[figure.Key])),
        new("requested_kwh", run => run["requested_up_kwh"] - run["requested_down_kwh"]),
        new("served_kwh", run => run["served_up_kwh"] - run["served_down_kwh"]),
        new("shortfall_above_bound_kwh", run => run["shortfall_kwh"] - run.BoundKwh),
        new("bill_change_eur_per_household", run => run["bill_change_eur"] / run.Households),
    ];

    public static Metric Coverage { get; } = Named("coverage");

    public static Metric Shortfall { get; } = Named("shortfall_kwh");

    public static Metric BlocksKept { get; } = Named("blocks_kept");

    public static Metric NetIncome { get; } = Named("net_eur");

    public Bounds Bounds { get; } = RunFigure.BoundsOf(Column);

    public static Metric Named(string column) => All.Single(metric => metric.Column == column);
}
