using CellSim.Core.Devices;
using CellSim.Core.Flexibility;
using CellSim.Core.Results;
using CellSim.Core.Schedules;
using CellSim.Core.Stresses;
using CellSim.Core.Tariffs;
using CellSim.Core.Time;

namespace CellSim.Core.Simulation;

/// <summary>A home during a run: it plans its devices' baseline, aggregates them, and keeps its meter.</summary>
internal sealed class Household
{
    private readonly Profile? _loadKw;
    private readonly Profile? _pvKw;
    private readonly TimeGrid _time;
    private readonly Tariff _tariff;
    private readonly IBaselinePlanner[] _planners;
    private readonly MeterForecast? _forecast;
    private readonly (OwnBalancing Balancing, HomeLink Link)? _stressed;
    private readonly GridMeter? _meter;
    private readonly HomeSchedule? _schedule;

    // True minus forecast net draw, in the step that is on offer or running.
    private double _forecastErrorKw;
    private double _orderedKw;
    private HouseholdTotals _totals;

    public Household(HouseholdSpec spec, RunRules rules)
    {
        _schedule = spec.OnPrice is null ? null : new HomeSchedule(spec.OnPrice);
        spec = _schedule is null ? spec : spec.Following(_schedule);
        _loadKw = spec.LoadKw;
        _pvKw = spec.PvKw;
        _time = rules.Time;
        _tariff = rules.Tariff;
        _forecast = MeterForecast.For(spec, rules);
        Name = spec.FullName;
        Aggregator = new Aggregator(spec.Devices.Count, null, rules.Time);
        _stressed =
            rules.Stress.AffectsHomes ? (new OwnBalancing(Aggregator, _time.HorizonSteps), new HomeLink(Name, rules)) : null;
        Report = _stressed is null ? Aggregator.Report : new StepReport(_time.HorizonSteps);
        _planners = new IBaselinePlanner[spec.Devices.Count];
        var devices = new FlexibleDevice[spec.Devices.Count];
        for (int index = 0; index < devices.Length; index++)
        {
            (devices[index], _planners[index]) = spec.Build(spec.Devices[index], rules);
        }

        Devices = devices;
        Report.Meter = _meter = spec.Node is null ? null : new GridMeter(spec, Aggregator, _stressed?.Balancing, devices);
        int follower = spec.Devices.Index().FirstOrDefault(device => device.Item.FollowsHomeDraw).Index;
        Leaders = rules.Return.RunsOwnControl && follower > 0 ? follower : devices.Length;
    }

    public string Name { get; }

    /// <summary>For whoever runs them. The household itself knows them only by their reports.</summary>
    public IReadOnlyList<FlexibleDevice> Devices { get; }

    /// <summary>
    /// So many of its devices open and step first. A battery on own control follows what they are about to draw, so it and the
    /// devices after it wait for their reports, and then for <see cref="InformFollower"/>.
    /// </summary>
    public int Leaders { get; }

    public Aggregator Aggregator { get; }

    /// <summary>What the district gets.</summary>
    public StepReport Report { get; }

    /// <summary>
    /// For the next step only: one dispatch per device, each inside its offer. They are fitted to the home's dispatch.
    /// </summary>
    public double[]? SteeredDevicesKw { get; set; }

    public HouseholdTotals Totals => _totals with
    {
        OwedKwh = Aggregator.Report.Offer.OwedKwh,
        FailedScheduleDays = _schedule?.FailedDays ?? 0,
        Indoor = IndoorExtremes.Of(Devices.Select(device => device.IndoorExtremes)),
    };

    /// <summary>Plans the first horizon, unless it was restored for a later step. The devices open after this.</summary>
    public void Open(int firstStep)
    {
        for (int step = 0; firstStep == 0 && step < _time.HorizonAt(0); step++)
        {
            Plan(step);
        }
    }

    /// <summary>Call once the leaders have offered, if there are further devices.</summary>
    public void InformFollower()
    {
        double reboundKw = 0;
        foreach (Offer offer in Aggregator.Offers[..Leaders])
        {
            reboundKw += offer.ReboundKw - offer.CommittedKw;
        }

        _planners[Leaders].ExpectRebound(reboundKw);
    }

    /// <summary>Makes the first offer, once every device has made its own.</summary>
    public void FinishOpening(int firstStep)
    {
        Aggregator.Sum(firstStep);
        Offer(firstStep);
    }

    /// <summary>Between two steps: offers anew, after one of its series has changed in the coming step.</summary>
    public void OfferAgain(int step)
    {
        Outcome last = Aggregator.Report.Outcome;
        foreach ((int index, FlexibleDevice device) in Devices.Index())
        {
            if (index == Leaders)
            {
                InformFollower();
            }

            device.Open(step);
        }

        FinishOpening(step);
        Aggregator.Report.Outcome = last;
    }

    /// <summary>Its net draw without any request in the step that it offers for, by its forecast.</summary>
    public double BaselineKw(int step) =>
        LoadKw(step) - PvKw(step) - _forecastErrorKw + Aggregator.Children.Sum(device => device.NextBaselineKw);

    /// <summary>Saves its state and its devices' between two steps, or restores them before it opens.</summary>
    public void Persist(Archive archive)
    {
        _totals = archive.Nested("totals", _totals, HouseholdTotals.Layout);
        _schedule?.Persist(archive);
        using (archive.Group("link"))
        {
            _stressed?.Link.Persist(archive);
        }

        foreach (FlexibleDevice device in Devices)
        {
            using (archive.Group(device.Kind.Key))
            {
                device.Persist(archive);
            }
        }
    }

    /// <summary>Plans as far as the next offers look, and returns the devices' set points.</summary>
    public ReadOnlySpan<SetPoint> BeginStep(int step, SetPoint setPoint)
    {
        _schedule?.ForgetBefore(step);
        if (step + _time.HorizonSteps < _time.Count)
        {
            Plan(step + _time.HorizonSteps);
        }

        _orderedKw = setPoint.DispatchKw;
        SetPoint received = _stressed?.Link.Receive(step, setPoint) ?? setPoint;
        (double[]? steeredKw, SteeredDevicesKw) = (SteeredDevicesKw, null);
        bool isCalledOff = received.DispatchKw == 0 && Math.Abs(steeredKw?.Sum() ?? 0) >= Flexibility.Offer.NegligibleKw;
        if (steeredKw is null || isCalledOff || received.Firm.IsAny)
        {
            return SplitAmongDevices(step, received);
        }

        Offer offered = _stressed?.Balancing.Offer ?? Report.Offer;
        steeredKw = SteeredSetPoints.FittedTo(steeredKw, offered.Limit(received.DispatchKw), Aggregator.Offers);
        return Aggregator.Assign(_stressed?.Balancing.OnTopOf(steeredKw, step) ?? steeredKw, received.DrawLimitKw);
    }

    /// <summary>Reads the meter and makes the next offer, once every device has reported the step.</summary>
    public void EndStep(int step)
    {
        _meter?.Record(step);
        Aggregator.Sum(step + 1);
        ref Outcome outcome = ref Aggregator.Report.Outcome;
        double fixedKw = LoadKw(step) - PvKw(step);
        outcome.BaselineKw += fixedKw - _forecastErrorKw;
        outcome.ActualKw += fixedKw;
        outcome.DimmedHomes = outcome.DimmedKw + outcome.CutMakeUpKw > 0 ? 1 : 0;

        // A bill counts the true load, whatever was forecast.
        double trueBaselineKw = outcome.BaselineKw + _forecastErrorKw;
        outcome.BillChangeEurPerHour = _tariff.CostPerHour(step, outcome.ActualKw) - _tariff.CostPerHour(step, trueBaselineKw);
        if (_stressed is { Balancing: var balancing })
        {
            outcome.DispatchedKw = _orderedKw + outcome.CommittedKw;
            outcome.OwnBalancingKw = Math.Abs(balancing.BalancedKw);
            outcome.HomeRequestKw = Math.Abs(balancing.Offer.HomeRequestKw);
            (Report.Outcome, Report.Traces) = (outcome, Aggregator.Report.Traces);
        }

        _totals.Add(outcome, trueBaselineKw, _time.StepHours);
        Offer(step + 1);
    }

    private void Offer(int step)
    {
        bool isInRun = step < _time.Count;
        if (_stressed is var (balancing, link))
        {
            _forecastErrorKw = isInRun ? _forecast?.DeviationKw(step) ?? 0 : 0;
            balancing.Prepare(_forecastErrorKw);
            link.Send(step, balancing.Offer, Report.Offer);
        }

        if (isInRun)
        {
            _meter?.Announce(step, _forecastErrorKw);
        }
    }

    private Span<SetPoint> SplitAmongDevices(int step, SetPoint setPoint) =>
        _stressed is { Balancing: var balancing } ? balancing.Split(step, setPoint) : Aggregator.Split(step, setPoint);

    private double LoadKw(int step) => _loadKw?[step] ?? 0;

    private double PvKw(int step) => _pvKw?[step] ?? 0;

    private void Plan(int step)
    {
        double drawKw = LoadKw(step) - PvKw(step) - (_forecast?.DeviationKw(step) ?? 0);
        foreach (IBaselinePlanner planner in _planners)
        {
            drawKw += planner.Plan(step, drawKw);
        }
    }
}
