using CellSim.Core.Devices;
using CellSim.Core.Equipment;
using CellSim.Core.Indicators;
using CellSim.Core.Markets;
using CellSim.Core.Results;
using CellSim.Core.Simulation;

namespace CellSim.Reporting.Runs;

/// <summary>
/// A number that describes a whole run. This declaration alone puts it into summary.json, runs.csv and comparison.csv.
/// </summary>
/// <param name="Key">Its name there. docs/results.md and docs/grids.md define each.</param>
/// <param name="Of">Null where the run gives it no value.</param>
internal sealed record RunFigure(string Key, Func<RunTotals, double?> Of)
{
    /// <summary>Whether the summary of a run has it at all.</summary>
    public Func<PortfolioSpec, bool> IsShown { get; private init; } = _ => true;

    /// <summary>No confidence interval of it reaches beyond these.</summary>
    public Bounds Bounds { get; private init; } = Bounds.Any;

    public static IReadOnlyList<RunFigure> All { get; } =
    [
        OfDelivery("request_steps", totals => totals.RequestSteps),
        OfDelivery("coverage", totals => totals.Coverage).Within(Bounds.Share),
        OfDelivery("coverage_up", totals => totals.Up.Coverage).Within(Bounds.Share),
        OfDelivery("coverage_down", totals => totals.Down.Coverage).Within(Bounds.Share),
        OfDelivery("requested_up_kwh", totals => totals.Up.RequestedKwh),
        OfDelivery("requested_down_kwh", totals => totals.Down.RequestedKwh),
        OfDelivery("served_up_kwh", totals => totals.Up.ServedKwh),
        OfDelivery("served_down_kwh", totals => totals.Down.ServedKwh),
        OfDelivery("opposed_kwh", totals => totals.OpposedKwh),
        OfDelivery("delivered_up_kwh", totals => totals.Up.DeliveredKwh),
        OfDelivery("delivered_down_kwh", totals => totals.Down.DeliveredKwh),
        OfDelivery("shortfall_kwh", totals => totals.ShortfallKwh).Within(Bounds.NotNegative),
        OfDelivery("shortfall_no_energy_kwh", totals => totals.MissedKwh.NoEnergy),
        OfDelivery("shortfall_no_room_kwh", totals => totals.MissedKwh.NoRoom),
        OfDelivery("shortfall_power_limit_kwh", totals => totals.MissedKwh.PowerLimit),
        OfDelivery("shortfall_grid_kwh", totals => totals.MissedKwh.Grid),
        OfDelivery("shortfall_fault_kwh", totals => totals.MissedKwh.Fault),
        OfDelivery("shortfall_unused_offer_kwh", totals => totals.MissedKwh.UnusedOffer),
        OfDelivery("harmful_rebound_kwh", totals => totals.HarmfulReboundKwh).Within(Bounds.NotNegative),
        OfDelivery("owed_kwh", totals => totals.OwedKwh),
        OfDelivery("mean_offer_up_kw", totals => totals.Up.OneStepOfferKwh / totals.Hours),
        OfDelivery("mean_offer_down_kw", totals => totals.Down.OneStepOfferKwh / totals.Hours),
        OfDelivery("mean_firm_up_kw", totals => StepColumns.Known(totals.Up.FirmOfferKwh / totals.Hours)),
        OfDelivery("mean_firm_down_kw", totals => StepColumns.Known(totals.Down.FirmOfferKwh / totals.Hours)),
        OfDelivery("firm_accepted_kwh", totals => totals.FirmAcceptedKwh),
        OfDelivery("firm_delivered", totals => totals.FirmDelivered).Within(Bounds.Share),
        OfDelivery("offered_kwh", totals => totals.OfferedKwh),
        OfDelivery("reliability", totals => totals.Reliability).Within(Bounds.Share),
        OfDelivery("passed_up_kwh", totals => totals.PassedUpKwh),
        .. DeviceKinds.Results.All.Select(OfResult),
        .. DeviceKinds.All.SelectMany(RatiosOf),
        .. DeviceKinds.Quotients.Select(quotient => new RunFigure(quotient.Key, run => quotient.Of(run.Total))),
        .. IndoorFigures.All.Select(OfIndoor),
        new("bill_change_eur", run => run.Homes?.BillChangeEur),
        new("fairness", run => run.Homes?.Fairness) { Bounds = Bounds.Share },
        OfDelivery("clamped_set_points", totals => totals.Clamps),
        new("failed_schedule_days", run => run.FailedScheduleDays),
        OfGrid("baseline_violation_steps", grid => grid.BaselineViolationSteps).Within(Bounds.NotNegative),
        OfGrid("caused_violation_steps", grid => grid.CausedViolationSteps).Within(Bounds.NotNegative),
        OfGrid("dispatch_violation_steps", grid => grid.DispatchViolationSteps).Within(Bounds.NotNegative),
        OfGrid("rebound_violation_steps", grid => grid.ReboundViolationSteps).Within(Bounds.NotNegative),
        OfGrid("worsened_violation_steps", grid => grid.WorsenedViolationSteps).Within(Bounds.NotNegative),
        OfGrid("actual_violation_steps", grid => grid.ActualViolationSteps).Within(Bounds.NotNegative),
        OfGrid("withheld_kwh", grid => grid.WithheldKwh),
        OfGrid("relief_kwh", grid => grid.ReliefKwh),
        OfGrid("min_voltage_pu", grid => grid.Actual.MinVoltagePu),
        OfGrid("max_voltage_pu", grid => grid.Actual.MaxVoltagePu),
        OfGrid("max_loading", grid => grid.Actual.MaxLoading),
        OfGrid("baseline_min_voltage_pu", grid => grid.Baseline.MinVoltagePu),
        OfGrid("baseline_max_voltage_pu", grid => grid.Baseline.MaxVoltagePu),
        OfGrid("baseline_max_loading", grid => grid.Baseline.MaxLoading),
        OfGrid("grid_loss_kwh", grid => grid.LossKwh),
        OfGrid("baseline_grid_loss_kwh", grid => grid.BaselineLossKwh),
        new("grid_solver_calls", run => run.Districts.Select(district => district.Grid).Append(run.Grid?.UpperTotals)
            .Sum(grid => grid?.SolverCalls ?? 0)) { IsShown = spec => spec.HasGrid },
        OfGrid("max_unbalance", grid => grid.Actual.MaxUnbalance, spec => spec.HasThreePhaseGrid),
        OfGrid("baseline_max_unbalance", grid => grid.Baseline.MaxUnbalance, spec => spec.HasThreePhaseGrid),
        OfGrid("supply_voltage_error_pu", grid => grid.SupplyErrorPu, spec => spec.UpperGrid is not null),
        OfMarket("blocks_with_bid", market => market.BlocksWithBid),
        OfMarket("blocks_kept", market => market.BlocksKept).Within(Bounds.Share),
        OfMarket("mean_bid_up_kw", market => market.MeanBids.UpKw),
        OfMarket("mean_bid_down_kw", market => 0 - market.MeanBids.DownKw),
        OfMarket("activated_kwh", market => market.ActivatedKwh),
        OfMarket("traded_kwh", market => market.TradedKwh).Within(Bounds.NotNegative),
        .. default(Books).Lines.Select((line, index) => OfMarket($"{line.Name}_eur", market => market.Books.Lines[index].Eur)),
        OfMarket("net_eur", market => market.Books.Net),
    ];

    /// <summary>The figures that a complete run has, by their keys and in the order of <see cref="All"/>.</summary>
    public static OrderedDictionary<string, double?> ValuesOf(RunTotals run) => new(All
        .Where(figure => figure.IsShown(run.Spec))
        .Select(figure => KeyValuePair.Create(figure.Key, figure.Of(run))));

    /// <summary>For any key of summary.json.</summary>
    public static Bounds BoundsOf(string key) => All.FirstOrDefault(figure => figure.Key == key)?.Bounds ?? Bounds.Any;

    private static RunFigure OfDelivery(string key, Func<DeliveryTotals, double?> value) => new(key, run => value(run.Delivery));

    /// <summary>Hours, and the harms that get a warning, are never negative.</summary>
    private static RunFigure OfResult(StepResult result) => new(result.TotalKey, run => run.Total(result))
    {
        Bounds = result.Warning is not null || result.TotalKey.EndsWith("_h", StringComparison.Ordinal)
            ? Bounds.NotNegative
            : Bounds.Any,
    };

    private static RunFigure OfIndoor((string Key, Func<IndoorExtremes, double> Of) figure) =>
        new(figure.Key, run => run.Indoor is { } indoor ? figure.Of(indoor) : null) { IsShown = spec => spec.HasBuildings };

    private static RunFigure OfGrid(string key, Func<GridIndicators, double> value, Func<PortfolioSpec, bool>? needs = null)
    {
        needs ??= spec => spec.HasGrid;
        return new(key, run => needs(run.Spec) ? value(run.Grid!) : null) { IsShown = needs };
    }

    private static RunFigure OfMarket(string key, Func<MarketTotals, double?> value) =>
        new(key, run => run.Market is { } market ? value(market) : null) { IsShown = spec => spec.Market is not null };

    private static IEnumerable<RunFigure> RatiosOf(DeviceKind kind)
    {
        foreach (ResultPerSize ratio in kind.Ratios)
        {
            RunFigure Per(string key, StepResult result) =>
                new(key, run => run.SumOf(kind, ratio.Size) is not 0 and var size ? run.Total(result) / size : null);
            yield return Per(ratio.Key, ratio.Result);
            if (ratio.Result.InBaseline is { } twin)
            {
                yield return Per($"baseline_{ratio.Key}", twin);
            }
        }
    }

    private RunFigure Within(Bounds bounds) => this with { Bounds = bounds };
}
