using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Results;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>
/// A heat pump with a building, a buffer or a hot-water tank during a run. Like a <see cref="StorageDevice"/>, it runs a step in
/// two halves around its stores.
/// </summary>
internal sealed class HeatingSystem : FlexibleDevice, IConverter
{
    private readonly HeatingPhysics _physics;
    private readonly HeatingStores _stores;
    private readonly HeatingResults _results;

    // The baseline under the true weather, against which comfort is kept and reported. It is the same object as the declared
    // baseline unless the heat forecast errs.
    private readonly HeatingBaseline _truth;
    private readonly bool _runsControl;
    private readonly bool _steersToPlan;
    private readonly bool _isForecastExact;
    private readonly bool _protectsSchedule;

    // How each entry of the up curve, and then of the down curve, is shared among the stores.
    private readonly StoreShares[] _shares;

    // The same for one step without the reserve, which the home itself may use.
    private (StoreShares Up, StoreShares Down) _sharesWithReserve;
    private Heats[] _promised = [];
    private HeatingStart _start;
    private (HeatLevels Levels, TankSwitches Switches) _trueBaseline;
    private ProjectedHeating _projected;
    private ComingHeating _coming;
    private Heats _heats;
    private Heats _lockedHeats;
    private Heats? _firstPromised;
    private double _dispatchKw;
    private double _lastSpaceCop = 1;
    private double _lastWaterCop = 1;
    private int _nextStep;
    private ReturnCountdown _return;

    public HeatingSystem(HeatingSystemSpec spec, DeviceContext context, HeatingBaseline baseline)
        : base(spec, context)
    {
        (Baseline, _physics) = (baseline, baseline.Physics);
        _stores = new HeatingStores(spec, _physics, baseline.Initial);
        _results = new HeatingResults(spec, _physics, context.Results);
        _steersToPlan = context.Rules.Return.RunsOwnControl && spec.FollowsPrice;
        _runsControl = context.Rules.Return.RunsOwnControl && !_steersToPlan;
        _return = new ReturnCountdown(context.Rules.Return.StepsOn(context.Time));
        _isForecastExact = context.Rules.Stress.Forecast is { Heat: 0, ComeFromOutside: false };
        _protectsSchedule = context.Rules.Protection == Protection.Schedule;
        _shares = new StoreShares[2 * Time.HorizonSteps];
        _truth = context.Rules.Stress.Forecast.Heat > 0 ? new HeatingBaseline(spec, context, declared: baseline) : baseline;
        _start.Levels = _start.BaselineLevels = _trueBaseline.Levels = baseline.Initial;
    }

    public HeatingBaseline Baseline { get; }

    public IReadOnlyList<NamedStore> SeparateStores => _stores.All;

    public override Temperatures? Temperatures => _results.Last;

    public override IndoorExtremes? IndoorExtremes => _results.Extremes;

    /// <summary>Before the coming step.</summary>
    public HeatLevels Levels => _start.Levels;

    protected override double StoredKwh => _physics.UsableKwh(_start.Levels);

    protected override double OwedKwh => _start.BaselineLevels.Minus(_start.Levels) is var owed
        ? (((_physics.Room.Retention > 0 ? owed.MassKwh : 0) + owed.BufferKwh) / _lastSpaceCop) + (owed.WaterKwh / _lastWaterCop)
        : 0;

    protected override double HeldBackKw => _coming.HeldBackKw;

    public override void Step(int step, SetPoint setPoint)
    {
        Span<StoreFlow> flows = stackalloc StoreFlow[SeparateStores.Count];
        Span<StoreLevel> levels = stackalloc StoreLevel[flows.Length];
        BeginStep(step, setPoint, flows);
        for (int index = 0; index < flows.Length; index++)
        {
            levels[index] = SeparateStores[index].Store.Advance(flows[index]);
        }

        EndStep(step, levels);
    }

    public void BeginStep(int step, SetPoint setPoint, Span<StoreFlow> flows)
    {
        _firstPromised = null;
        bool works = Start(step, ref setPoint);
        _dispatchKw = setPoint.DispatchKw;
        _heats = _firstPromised ?? Dispatched(_dispatchKw);
        (_start.Switches, _start.Backlog) = (_coming.Switches, _coming.Backlog);
        (Report.Outcome.DimmedKw, Report.Outcome.CutMakeUpKw) = (0, 0);
        if (!works || _projected.Power.TotalKw - _dispatchKw > setPoint.DrawLimitKw)
        {
            Dim(works ? setPoint.DrawLimitKw : 0, isOutage: !works);
        }

        _stores.FlowsOf(_heats, _start.Levels, _projected.Conditions, Baseline[step].End.Held, flows);
    }

    public void EndStep(int step, ReadOnlySpan<StoreLevel> levels)
    {
        ref readonly PlannedHeating plan = ref Baseline[step];
        ref Outcome outcome = ref Report.Outcome;
        HeatLevels end = _physics.End(_physics.Idle(_start.Levels, _projected.Conditions), _heats);
        HeatingPower power = HeatingPhysics.PowerFor(_heats, _projected.Conditions);
        outcome.ActualKw = power.TotalKw;
        _results.Record(ref outcome, _heats, power, end, _projected.Conditions, _truth[step]);
        _trueBaseline = (_truth[step].End.Held, _truth[step].Switches);
        (_start.Levels, outcome.BalanceErrorKwh) = _stores.Read(levels, end.Held, plan.End.Held);
        (_start.BaselineLevels, _start.BaselineSwitches) = (plan.End.Held, plan.Switches);
        (_lastSpaceCop, _lastWaterCop, _nextStep) = (plan.Conditions.Space.Cop, plan.Conditions.Water.Cop, step + 1);
        _lockedHeats = _dispatchKw != 0 ? _heats : _lockedHeats;
        _return.EndStep(wasDispatched: _dispatchKw != 0 || Commitments?.End > step, isLocked: Limiter.LockedSteps > 0);
        Conclude(step, _dispatchKw);
    }

    public override void OpenOnBaseline(int step)
    {
        if (step > 0)
        {
            _start.Levels = _start.BaselineLevels = Baseline[step - 1].End.Held;
            _start.Switches = _start.BaselineSwitches = Baseline[step - 1].Switches;
        }

        Open(step);
    }

    public override void Persist(Archive archive)
    {
        base.Persist(archive);
        _nextStep = archive.Whole("next_step", _nextStep);
        _start.Levels = archive.Nested("levels", _start.Levels, HeatLevels.Layout);
        _start.Switches = archive.Nested("switches", _start.Switches, TankSwitches.Layout);
        _start.BaselineLevels = archive.Nested("baseline_levels", _start.BaselineLevels, HeatLevels.Layout);
        _start.BaselineSwitches = archive.Nested("baseline_switches", _start.BaselineSwitches, TankSwitches.Layout);
        _trueBaseline = (
            archive.Nested("true_baseline_levels", _trueBaseline.Levels, HeatLevels.Layout),
            archive.Nested("true_baseline_switches", _trueBaseline.Switches, TankSwitches.Layout));
        _start.Backlog = archive.Nested("backlog", _start.Backlog, HeatLevels.Layout);
        _lockedHeats = archive.Nested("locked_heats", _lockedHeats, Heats.Layout);
        _promised = archive.List("promised_heats", _promised, default, Heats.Layout);
        _lastSpaceCop = archive.Number("last_space_cop", _lastSpaceCop);
        _lastWaterCop = archive.Number("last_water_cop", _lastWaterCop);
        _return.Persist(archive);
        _results.Persist(archive);
        if (archive.IsReading)
        {
            _stores.Restore(_start.Levels);
            _truth.Restart(_nextStep, _trueBaseline.Levels, _trueBaseline.Switches);
            Baseline.Restart(_nextStep, _start.BaselineLevels, _start.BaselineSwitches);
        }
    }

    public override StoreState DescribeStore(int step) =>
        StoreState.Of(StoredKwh, _physics.UsableKwh(_start.BaselineLevels), ProjectOffered(step));

    /// <summary>
    /// Its course from the coming step on, with the limits of its offer. Valid until this thread projects again.
    /// </summary>
    public ReadOnlySpan<ProjectedHeating> Course(int step) => Project(step, returns: true, Spec.Reserve, out _, out _).Course;

    protected override double MoveTo(int step)
    {
        Baseline.Plan(step + Time.HorizonAt(step) - 1, 0);
        _truth.Plan(step, 0);
        _start.Truth = _isForecastExact ? null : (_physics.ConditionsAt(step), _truth[step].Limits);
        return Baseline[step].Power.TotalKw;
    }

    protected override Span<ProjectedStep> ProjectOffered(int step)
    {
        Project(step, returns: true, Spec.Reserve, out Span<ProjectedStep> summary, out _);
        return summary;
    }

    protected override void ProjectPower(int step, Span<double> powerKw)
    {
        Project(step, returns: false, null, out Span<ProjectedStep> summary, out _);
        for (int index = 0; index < powerKw.Length; index++)
        {
            powerKw[index] = summary[index].PowerKw;
        }
    }

    protected override Span<ProjectedStep> MakeOffer(int step, Offer offer, Reserve? reserve)
    {
        HeatingOffers offers = Project(step, returns: true, reserve, out Span<ProjectedStep> summary, out _coming);
        _projected = offers.Course[0];
        offer.ReboundKw = summary[0].ReboundKw;
        if (Limiter.LockedSteps == 0)
        {
            HeatingCurves.FillUp(_physics, offers.Course, summary, offer.WritableUpKw, _shares);
            HeatingCurves.FillDown(_physics, offers.Course, summary, offer.WritableDownKw, _shares.AsSpan(Time.HorizonSteps));
            _sharesWithReserve = reserve is null ? (_shares[0], _shares[Time.HorizonSteps]) : _sharesWithReserve;
            LostToStoreLimits = (summary[0].UpKw - offer.UpKw[0], -summary[0].DownKw - offer.DownKw[0]);
        }

        return summary;
    }

    protected override void FillFirmCurves(int step, Span<ProjectedStep> projection, Offer offer, bool isWhole) =>
        HeatingOffers.For(_physics, _start.Levels, projection.Length).FillFirm(projection, offer, isWhole);

    protected override double PlanEvent(
        int step, ReadOnlySpan<ProjectedStep> projection, Firm share, ref double dispatchKw, Span<double> powerKw)
    {
        var offers = HeatingOffers.For(_physics, _start.Levels, projection.Length);
        var heats = new Heats[powerKw.Length];
        double firmKw = offers.PlanEvent(projection, Report.Offer, share, Dispatched(dispatchKw), heats);
        _promised = _promised.Length > 0 ? _promised : new Heats[Time.HorizonSteps];
        for (int index = 0; index < heats.Length; index++)
        {
            _promised[(step + index) % _promised.Length] = heats[index];
            powerKw[index] = HeatingPhysics.PowerFor(heats[index], offers.Course[index].Conditions).TotalKw;
        }

        (_firstPromised, dispatchKw) = (heats[0], projection[0].PowerKw - powerKw[0]);
        dispatchKw = Math.Abs(dispatchKw) < Offer.NegligibleKw ? 0 : dispatchKw;
        return firmKw;
    }

    /// <summary>The coming step's heats, shared as for the longest duration for which the dispatch is on offer.</summary>
    private Heats Dispatched(double dispatchKw)
    {
        if (dispatchKw == 0)
        {
            return _projected.Heats;
        }

        int steps = Report.Offer.StepsHeld(dispatchKw * (1 - 1e-12));
        StoreShares shares = steps > 0 ? _shares[(dispatchKw > 0 ? 0 : Time.HorizonSteps) + steps - 1]
            : dispatchKw > 0 ? _sharesWithReserve.Up
            : _sharesWithReserve.Down;
        return HeatingCurves.Deliver(_projected, shares, dispatchKw);
    }

    /// <summary>Cuts its power to a cap. A dispatch down that is cut is not made up for.</summary>
    private void Dim(double cappedKw, bool isOutage)
    {
        HeatLevels idle = _physics.Idle(_start.Levels, _projected.Conditions);
        Heats undispatched = _dispatchKw < 0 ? _projected.Heats : _heats;
        double wantedKw = HeatingPhysics.PowerFor(_heats, _projected.Conditions).TotalKw;
        double undispatchedKw = Math.Min(wantedKw, _projected.Power.TotalKw + Math.Min(0, Report.Offer.CommittedKw));
        _heats = _physics.CutTo(cappedKw, _heats, idle, _projected.Conditions);
        if (!isOutage)
        {
            Report.Outcome.CutMakeUpKw = Math.Min(Math.Max(0, undispatchedKw - cappedKw), _coming.MakeUpKw);
            Report.Outcome.DimmedKw =
                wantedKw - cappedKw - Report.Outcome.CutMakeUpKw is >= Offer.NegligibleKw and var kw ? kw : 0;
            HeatLevels deferred = _physics.End(idle, undispatched).Held.Minus(_physics.End(idle, _heats).Held);
            _start.Backlog = HeatingProjection.Remaining(_physics, _start.Backlog.Plus(deferred), _start.Backlog.Plus(deferred));
        }
    }

    private HeatingOffers Project(
        int step, bool returns, Reserve? reserve, out Span<ProjectedStep> summary, out ComingHeating coming)
    {
        summary = ProjectionBuffer(step);
        var offers = HeatingOffers.For(_physics, _start.Levels, summary.Length);
        int promisedSteps = Math.Max(0, (Commitments?.End ?? step) - step);
        int returnSteps = _steersToPlan ? 1 : returns ? _return.StepsLeft : 0;
        var overrides = new HeatingOverrides(
            _runsControl, returnSteps, Limiter.LockedSteps, _lockedHeats, promisedSteps, _promised);
        coming = HeatingProjection.Project(Baseline, step, _start, overrides, offers.Course);
        HeatingProjection.Narrow(_physics, offers.Course, _protectsSchedule ? summary.Length : promisedSteps);
        offers.Summarise(summary);
        if (reserve is not null)
        {
            offers.DeductReserve(reserve, step, summary);
        }

        return offers;
    }
}
