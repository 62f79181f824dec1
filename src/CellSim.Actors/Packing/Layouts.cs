using CellSim.Core;
using CellSim.Core.Devices;
using CellSim.Core.Equipment;
using CellSim.Core.Flexibility;
using CellSim.Core.Grid.Operation;
using CellSim.Core.Markets;
using CellSim.Core.Results;
using CellSim.Core.Simulation;
using NodaTime;

namespace CellSim.Actors.Packing;

/// <summary>The layouts of results, as they cross nodes and go to a checkpoint's journal.</summary>
internal static class Layouts
{
    private static readonly GridStep BlankGrid = new(default, default, default, 0, 0, 0);
    private static readonly UpperGridStep BlankUpperGrid = new(BlankGrid, 0, null);
    private static readonly DistrictStep BlankDistrict = new(default, default, 0, []);
    private static readonly PortfolioStep BlankPortfolio = new(0, 0, default, default, 0, []);
    private static readonly KindOffers BlankKind = new("", default);
    private static readonly StoreState BlankStore = new(0, 0, []);
    private static readonly DeviceTrace BlankTrace = new("", new Publication(default, BlankOffer, null), default, 0);

    public static Offer BlankOffer => new(0);

    public static PortfolioStep[] Steps(this Archive archive, PortfolioStep[] steps) =>
        archive.List("steps", steps, BlankPortfolio, static (to, step) => new PortfolioStep(
            to.Whole("step", step.Step),
            to.Number("request_kw", step.RequestKw),
            to.Nested("offered", step.Offered, Offered),
            Outcome(to, step.Outcome),
            to.Number("owed_kwh", step.OwedKwh),
            to.Steps(step.Districts))
        {
            Deliveries = to.List("deliveries", step.Deliveries, default, Delivery),
            Grid = to.Optional("grid", step.Grid, BlankGrid, Grid),
            UpperGrid = to.Optional("upper_grid", step.UpperGrid, BlankUpperGrid, static (to, upper) => new UpperGridStep(
                to.Nested("own", upper.Own, Grid),
                to.Number("supply_error_pu", upper.SupplyErrorPu),
                to.Optional("totals", upper.Totals, new GridTotals(0), GridTotals.Layout))),
            Market = to.Optional("market", step.Market, MarketStep.Blank, MarketStep.Layout),
            WithheldKw = to.Number("withheld_kw", step.WithheldKw),
            Clamps = to.Whole("clamps", step.Clamps),
        });

    public static DistrictStep[] Steps(this Archive archive, DistrictStep[] steps) =>
        archive.List("district_steps", steps, BlankDistrict, static (to, step) => new DistrictStep(
            to.Nested("offered", step.Offered, Offered),
            Outcome(to, step.Outcome),
            to.Number("owed_kwh", step.OwedKwh),
            to.List("traces", step.Traces, BlankTrace, Trace))
        {
            RangeWithinGrid = to.Nested("range_within_grid", step.RangeWithinGrid, Range),
            RangeWithoutGrid = to.Nested("range_without_grid", step.RangeWithoutGrid, Range),
            Grid = to.Optional("grid", step.Grid, BlankGrid, Grid),
            Accepted = to.Nested("accepted", step.Accepted, Accepted.Layout),
            OwnRequestKw = to.Number("own_request_kw", step.OwnRequestKw),
            OfferedKw = to.Number("offered_kw", step.OfferedKw),
            PassedUpKw = to.Number("passed_up_kw", step.PassedUpKw),
            Clamps = to.Whole("clamps", step.Clamps),
        });

    public static DistrictTotals? Totals(this Archive archive, DistrictTotals? totals) =>
        archive.Optional("totals", totals, new DistrictTotals([], [], null), static (to, known) => new DistrictTotals(
            to.List("households", known.Households, default, HouseholdTotals.Layout),
            to.List("offers", known.Offers, BlankKind, static (to, kind) =>
                new(to.Text("kind", kind.Kind), to.Nested("sums", kind.Sums, SeasonalOffers.Layout))),
            to.Optional("grid", known.Grid, new GridTotals(0), GridTotals.Layout)));

    private static Outcome Outcome(Archive to, Outcome outcome) => DeviceKinds.Results.Layout(to, "outcome", outcome);

    private static OfferSummary Offered(Archive to, OfferSummary offered) => new(
        to.Number("up_kw", offered.UpKw),
        to.Number("down_kw", offered.DownKw),
        to.Number("horizon_up_kw", offered.HorizonUpKw),
        to.Number("horizon_down_kw", offered.HorizonDownKw))
    {
        FirmUpKw = to.Number("firm_up_kw", to.IsReading ? double.NaN : offered.FirmUpKw),
        FirmDownKw = to.Number("firm_down_kw", to.IsReading ? double.NaN : offered.FirmDownKw),
    };

    private static DispatchRange Range(Archive to, DispatchRange range) =>
        new(to.Number("down_kw", range.DownKw), to.Number("up_kw", range.UpKw));

    private static Delivery Delivery(Archive to, Delivery delivery) => new(
        to.Number("request_kw", delivery.RequestKw),
        to.Number("delivered_kw", delivery.DeliveredKw),
        to.Number("rebound_kw", delivery.ReboundKw),
        to.Number("offered_kw", delivery.OfferedKw))
    {
        Tolerance = to.Number("tolerance", delivery.Tolerance),
        AcceptedKw = to.Number("accepted_kw", delivery.AcceptedKw),
        Missed = new ShortfallCauses(
            to.Number("unused_offer_kw", delivery.Missed.UnusedOffer),
            to.Number("grid_kw", delivery.Missed.Grid),
            to.Number("fault_kw", delivery.Missed.Fault),
            to.Number("no_energy_kw", delivery.Missed.NoEnergy),
            to.Number("no_room_kw", delivery.Missed.NoRoom),
            to.Number("power_limit_kw", delivery.Missed.PowerLimit)),
    };

    private static GridStep Grid(Archive to, GridStep grid) => new(
        to.Nested("actual", grid.Actual, GridExtremes.Layout),
        to.Nested("baseline", grid.Baseline, GridExtremes.Layout),
        (Violations)to.Whole("violations", (int)grid.Violations),
        to.Number("relief_kw", grid.ReliefKw),
        to.Number("loss_kw", grid.LossKw),
        to.Number("baseline_loss_kw", grid.BaselineLossKw))
    {
        IntakeKva = new(to.Number("intake_kw", grid.IntakeKva.Real), to.Number("intake_kvar", grid.IntakeKva.Imaginary)),
    };

    private static DeviceTrace Trace(Archive to, DeviceTrace trace) => new(
        to.Text("device", trace.Device),
        new Publication(
            to.Nested("box", trace.Published.Box, Box),
            to.Nested("offer", trace.Published.Offer, Offer.Layout),
            to.Optional("store", trace.Published.Store, BlankStore, Store)),
        Outcome(to, trace.Outcome),
        to.Number("owed_kwh", trace.OwedKwh))
    {
        Temperatures = to.Nested("temperatures", trace.Temperatures, Temperatures.Layout),
    };

    private static StoreState Store(Archive to, StoreState store) => new(
        to.Number("stored_kwh", store.StoredKwh),
        to.Number("baseline_stored_kwh", store.BaselineStoredKwh),
        to.List("boundaries", store.Boundaries, default, static (to, boundary) =>
            new EnergyBoundary(to.Number("min_kwh", boundary.MinKwh), to.Number("max_kwh", boundary.MaxKwh))));

    private static FlexibilityBox Box(Archive to, FlexibilityBox box) => new(
        to.Number("min_kw", box.MinKw),
        to.Number("max_kw", box.MaxKw),
        to.Number("energy_kwh", box.EnergyKwh),
        new Response(
            Duration.FromNanoseconds(to.Number("reaction_time_ns", box.Response.ReactionTime.TotalNanoseconds)),
            Duration.FromNanoseconds(to.Number("min_duty_cycle_ns", box.Response.MinDutyCycle.TotalNanoseconds))));
}
