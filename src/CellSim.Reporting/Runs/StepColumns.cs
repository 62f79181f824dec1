using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Reporting.Files;

namespace CellSim.Reporting.Runs;

/// <summary>The quantities of a step, which steps.csv, districts.parquet and trace.csv name alike.</summary>
internal static class StepColumns
{
    public static IReadOnlyList<(string Name, Func<StepValues, double> Value)> Shared { get; } =
    [
        ("offer_up_kw", step => step.Offered.UpKw),
        ("offer_down_kw", step => step.Offered.DownKw),
        ("dispatched_kw", step => step.Outcome.DispatchedKw),
        ("rebound_kw", step => step.Outcome.ReboundKw),
        ("delivered_kw", step => step.Outcome.DeliveredKw),
        ("baseline_kw", step => step.Outcome.BaselineKw),
        ("actual_kw", step => step.Outcome.ActualKw),
        ("horizon_offer_up_kw", step => step.Offered.HorizonUpKw),
        ("horizon_offer_down_kw", step => step.Offered.HorizonDownKw),
        ("absolute_rebound_kw", step => step.Outcome.AbsoluteReboundKw),
        ("unmet_heat_kw", step => step.Outcome.UnmetHeatKw),
        ("owed_kwh", step => step.OwedKwh),
    ];

    public static IEnumerable<Column<TRow>> For<TRow>(Func<TRow, StepValues> values) =>
        Shared.Select(column => new Column<TRow>(column.Name, row => column.Value(values(row))));

    /// <summary>The columns of steps.csv.</summary>
    public static IEnumerable<Column<PortfolioStep>> OfPortfolio(TimeGrid time) =>
    [
        new("time", step => time.Format(time.StartOf(step.Step))),
        new("request_kw", step => step.RequestKw),
        .. For<PortfolioStep>(step => new StepValues(step.Offered, step.Outcome, step.OwedKwh)),
    ];
}

/// <summary>A step of the portfolio, a district or a device: the offer before it, and the debt after it.</summary>
internal readonly record struct StepValues(OfferSummary Offered, Outcome Outcome, double OwedKwh);
