using CellSim.Core.Devices;
using CellSim.Core.Flexibility;
using CellSim.Core.Grid.Operation;
using CellSim.Core.Results;
using CellSim.Core.Simulation;
using CellSim.Input.Diagnostics;

namespace CellSim.Engine.Outside;

/// <summary>Reads what another program may observe of a run between two steps.</summary>
/// <param name="spec">What is run.</param>
/// <param name="run">Its objects.</param>
/// <param name="step">The coming step, or the number of steps once it is finished.</param>
/// <param name="poolOffer">Gives the portfolio's offer, unless the run is finished.</param>
/// <param name="last">The step before; null after a reset or a return.</param>
internal sealed class Observer(PortfolioSpec spec, RunAtRest run, int step, Func<Offer> poolOffer, PortfolioStep? last)
{
    private static readonly OrderedDictionary<string, (Level Lowest, Func<Observer, Part, double> Of)> Numbers = new()
    {
        ["offer_up_kw"] = (Level.Device, (at, part) => at.OfferOf(part) is { Steps: > 0 } offer ? offer.UpKw[0] : 0),
        ["offer_down_kw"] = (Level.Device, (at, part) => at.OfferOf(part) is { Steps: > 0 } offer ? offer.DownKw[0] : 0),
        ["rebound_kw"] = (Level.Device, (at, part) => at.OfferOf(part)?.ReboundKw ?? 0),
        ["stored_kwh"] = (Level.Device, (at, part) => at.SumOverDevices(part, device => device.Report.Offer.StoredKwh)),
        ["capacity_kwh"] = (Level.Device, (at, part) => at.SumOverDevices(part, device => device.Box.EnergyKwh)),
        ["owed_kwh"] = (Level.Device, (at, part) => at.SumOverDevices(part, device => device.Report.Offer.OwedKwh)),
        ["indoor_c"] = (Level.Device, (at, part) => at.MeanOverDevices(part, known => known.IndoorC)),
        ["hot_water_c"] = (Level.Device, (at, part) => at.MeanOverDevices(part, known => known.HotWaterC)),
        ["baseline_kw"] = (Level.Device, (at, part) => at.BaselineKw(part)),
        ["last_actual_kw"] = (Level.Device, (at, part) => at.LastOf(part)?.ActualKw ?? double.NaN),
        ["last_delivered_kw"] = (Level.Device, (at, part) => at.LastOf(part)?.DeliveredKw ?? double.NaN),
        ["last_bill_change_eur"] =
            (Level.Household, (at, part) => at.Hours * at.LastOf(part)?.BillChangeEurPerHour ?? double.NaN),
        ["last_min_voltage_pu"] = (Level.District, (at, part) => at.GridOf(part)?.MinVoltagePu ?? double.NaN),
        ["last_max_voltage_pu"] = (Level.District, (at, part) => at.GridOf(part)?.MaxVoltagePu ?? double.NaN),
        ["last_max_loading"] = (Level.District, (at, part) => at.GridOf(part)?.MaxLoading ?? double.NaN),
        ["request_kw"] = (Level.Portfolio, (at, _) => at.Coming(at.ScheduledKw)),
        ["import_eur_per_kwh"] = (Level.Portfolio, (at, _) => at.Coming(at.Spec.Rules.Tariff.Import.At)),
        ["export_eur_per_kwh"] = (Level.Portfolio, (at, _) => at.Coming(at.Spec.Rules.Tariff.Export.At)),
        ["trade_eur_per_kwh"] = (Level.Portfolio, (at, _) => at.Spec.Market is { } sold ? at.Coming(sold.Trade.At) : double.NaN),
    };

    private static readonly OrderedDictionary<string, Func<Observer, Part, double[]>> Curves = new()
    {
        ["up_kw"] = (at, part) => at.OfferOf(part)?.UpKw.ToArray() ?? [],
        ["down_kw"] = (at, part) => at.OfferOf(part)?.DownKw.ToArray() ?? [],
        ["firm_up_kw"] = (at, part) => at.FirmCurve(part, 1),
        ["firm_down_kw"] = (at, part) => at.FirmCurve(part, -1),
    };

    private PortfolioSpec Spec => spec;

    private double Hours => spec.Time.StepHours;

    /// <summary>The quantities that are one number for each part of a level.</summary>
    public static IEnumerable<string> NumbersOf(Level level) =>
        Numbers.Where(quantity => level <= quantity.Value.Lowest).Select(quantity => quantity.Key);

    public static bool IsCurve(string quantity) => Curves.ContainsKey(quantity);

    /// <exception cref="ArgumentException">The level has no such quantity.</exception>
    public static void Require(Level level, string quantity)
    {
        if (!IsCurve(quantity) && !(Numbers.TryGetValue(quantity, out var known) && level <= known.Lowest))
        {
            throw new ArgumentException(
                $"A {level.ToString().ToLowerInvariant()} has no {Wording.Quote(quantity)} to observe. "
                + Wording.Suggest(quantity, [.. NumbersOf(level), .. Curves.Keys]));
        }
    }

    /// <summary>A curve, or a single number, which is NaN if it is unknown.</summary>
    public double[] Read(Part part, string quantity) =>
        Curves.TryGetValue(quantity, out var curve) ? curve(this, part) : [Numbers[quantity].Of(this, part)];

    private double Coming(Func<int, double> value) => step < spec.Time.Count ? value(step) : double.NaN;

    private double ScheduledKw(int at) => spec.Market is not null
        ? double.NaN
        : spec.RequestKw[at] + spec.Events.Where(each => each.Steps.Contains(at)).Sum(each => each.PowerKw);

    private Household HomeOf(Part part) => run.Districts[part.District].Homes[part.Home];

    private IEnumerable<Household> HomesOf(Part part) => part switch
    {
        { District: < 0 } => run.Districts.SelectMany(district => district.Homes),
        { Home: < 0 } => run.Districts[part.District].Homes,
        _ => [HomeOf(part)],
    };

    private IEnumerable<FlexibleDevice> DevicesOf(Part part) => part switch
    {
        { Device: >= 0 } => [HomeOf(part).Devices[part.Device]],
        { Home: >= 0 } => HomeOf(part).Devices,
        _ => HomesOf(part).SelectMany(home => home.Devices),
    };

    private double SumOverDevices(Part part, Func<FlexibleDevice, double> value) => DevicesOf(part).Sum(value);

    private double MeanOverDevices(Part part, Func<Temperatures, double> celsius) => DevicesOf(part)
        .Select(device => celsius(device.Temperatures ?? Temperatures.None))
        .Where(double.IsFinite)
        .DefaultIfEmpty(double.NaN)
        .Average();

    private double BaselineKw(Part part) => Coming(at => part.Device >= 0
        ? HomeOf(part).Devices[part.Device].Report.NextBaselineKw
        : HomesOf(part).Sum(home => home.BaselineKw(at)));

    /// <summary>Null once the run is finished.</summary>
    private Offer? OfferOf(Part part) => step == spec.Time.Count ? null : part switch
    {
        { District: < 0 } => poolOffer(),
        { Home: < 0 } => run.Offers[part.District],
        { Device: < 0 } => HomeOf(part).Report.Offer,
        _ => HomeOf(part).Devices[part.Device].Report.Offer,
    };

    private Outcome? LastOf(Part part) => last is null ? null : part switch
    {
        { District: < 0 } => last.Outcome,
        { Home: < 0 } => last.Districts[part.District].Outcome,
        { Device: < 0 } => HomeOf(part).Report.Outcome,
        _ => HomeOf(part).Devices[part.Device].Report.Outcome,
    };

    private GridExtremes? GridOf(Part part) => (part.District < 0 ? last?.Grid : last?.Districts[part.District].Grid)?.Actual;

    /// <summary>The sum of its devices' curves, cut to what it can deliver in the coming step within its grid.</summary>
    private double[] FirmCurve(Part part, int direction)
    {
        if (OfferOf(part) is not { } offer)
        {
            return [];
        }

        Offer[] devices = [.. DevicesOf(part).Select(device => device.Describe(step).Offer)];
        double reachKw = direction * (offer.UnpromisedKw + offer.Toward(direction)[0]);
        return [.. Enumerable.Range(1, offer.Steps).Select(steps =>
            direction * Math.Min(reachKw, devices.Sum(device => direction * device.Firm.At(direction, steps))))];
    }
}
