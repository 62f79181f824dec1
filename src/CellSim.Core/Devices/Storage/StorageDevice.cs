using CellSim.Core.Flexibility;
using CellSim.Core.Results;

namespace CellSim.Core.Devices.Storage;

/// <summary>
/// A converter with a store: a battery, a car, or a heat pump with its heat storage. A step has two halves around
/// <see cref="Store.Advance"/>, so that the store can live in an actor of its own.
/// </summary>
internal abstract class StorageDevice : FlexibleDevice, IConverter
{
    [ThreadStatic]
    private static ProjectedBlock[]? _blockBuffer;

    private readonly bool _runsControlRule;
    private readonly bool _steersToPlan;
    private readonly bool _mayUseBlocks;
    private readonly Protection _protection;
    private ComingStep _coming;
    private bool _isOn;
    private double _othersReboundKw;
    private double _backlogKwh;
    private PlannedStep _plan;
    private StoreFlow _flow;
    private ReturnCountdown _return;
    private double _storedKwh;
    private double _baselineKwh;
    private double _gain = 1;
    private double _projectedKw;
    private double _unmetKw;
    private double _dispatchKw;
    private double _actualKw;

    protected StorageDevice(DeviceSpec spec, DeviceContext context, StorageBaseline baseline)
        : base(spec, context)
    {
        Baseline = baseline;
        _return = new ReturnCountdown(context.Rules.Return.StepsOn(context.Time));
        _steersToPlan = context.Rules.Return.RunsOwnControl && spec.FollowsPrice;
        _runsControlRule = context.Rules.Return.RunsOwnControl && !_steersToPlan;
        _protection = context.Rules.Protection;
        _mayUseBlocks = _protection == Protection.Schedule && context.Rules.Outlook is null;
        _storedKwh = _baselineKwh = baseline.PlannedKwh;
        Store = new Store(baseline.Physics.Retention, baseline.Physics.FloorKwh, baseline.Physics.CeilingKwh, _storedKwh);
    }

    public Store Store { get; }

    public StorageBaseline Baseline { get; }

    public virtual IReadOnlyList<NamedStore> SeparateStores => [];

    /// <summary>The baseline in the step that it offers for, and then runs.</summary>
    protected ref readonly PlannedStep Plan => ref _plan;

    protected override double StoredKwh => _storedKwh;

    protected override double OwedKwh => Baseline.Physics.PowerFor(_baselineKwh - _storedKwh, _gain);

    protected override double HeldBackKw => _coming.HeldBackKw;

    protected override double? FeedInStoreKwh => Baseline.Physics.MinKw < 0 ? _storedKwh : null;

    protected override StoreRates Rates =>
        new(Baseline.Physics.Retention, Baseline.Physics.StepHours, Baseline.Physics.DischargeFactor);

    public override void Step(int step, SetPoint setPoint) => EndStep(step, Store.Advance(BeginStep(step, setPoint)));

    void IConverter.BeginStep(int step, SetPoint setPoint, Span<StoreFlow> flows) => flows[0] = BeginStep(step, setPoint);

    void IConverter.EndStep(int step, ReadOnlySpan<StoreLevel> levels) => EndStep(step, levels[0]);

    /// <summary>Sets the power, and returns what that means for the store.</summary>
    public StoreFlow BeginStep(int step, SetPoint setPoint)
    {
        ref readonly StoragePhysics physics = ref Baseline.Physics;
        bool works = Start(step, ref setPoint);
        _dispatchKw = setPoint.DispatchKw;
        _actualKw = works ? physics.LimitPower(_projectedKw - _dispatchKw, _plan.Gain) : 0;
        _isOn = _coming.IsOn;
        _backlogKwh = works ? _coming.BacklogKwh : physics.Retention * _backlogKwh;
        (Report.Outcome.DimmedKw, Report.Outcome.CutMakeUpKw) = (0, 0);
        if (!works || _actualKw > setPoint.DrawLimitKw)
        {
            Dim(Math.Min(_actualKw, setPoint.DrawLimitKw));
            _unmetKw = works ? _unmetKw : 0;
            StoreFlow flow = FlowOf(step);
            double missingKwh = Math.Max(0, physics.FloorKwh - ((physics.Retention * _storedKwh) + flow.InKwh - flow.OutKwh));
            _unmetKw += missingKwh / physics.StepHours;

            // Demand that went unmet is gone, and can't be made up for.
            _backlogKwh = Math.Max(0, _backlogKwh - missingKwh);
        }

        return _flow = FlowOf(step);
    }

    /// <summary>Takes the store's answer, reports the step and offers for the next one.</summary>
    public void EndStep(int step, StoreLevel level)
    {
        ref Outcome outcome = ref Report.Outcome;
        outcome.ActualKw = _actualKw;
        outcome.BalanceErrorKwh = Math.Abs(_flow.InKwh - _flow.OutKwh - level.LostKwh - (level.StoredKwh - _storedKwh));
        RecordOwnResults(step, _unmetKw, level.StoredKwh);
        _return.EndStep(wasDispatched: _dispatchKw != 0 || Commitments?.End > step, isLocked: Limiter.LockedSteps > 0);
        _storedKwh = level.StoredKwh;
        _baselineKwh = _plan.StoredKwh;
        _gain = _plan.Gain;
        Conclude(step, _dispatchKw);
    }

    public override void Persist(Archive archive)
    {
        base.Persist(archive);
        Baseline.Persist(archive);
        Store.Persist(archive);
        _storedKwh = Store.StoredKwh;
        _baselineKwh = archive.Number("baseline_stored_kwh", _baselineKwh);
        _gain = archive.Number("last_gain", _gain);
        _return.Persist(archive);
        _isOn = archive.Flag("control_on", _isOn);
        _backlogKwh = archive.Number("backlog_kwh", _backlogKwh);
    }

    public override StoreState DescribeStore(int step) => StoreState.Of(_storedKwh, _baselineKwh, ProjectOffered(step));

    /// <summary>The projection from the coming step on. Valid until this thread projects again.</summary>
    public Span<ProjectedStep> Project(int step, Reserve? reserve = null)
    {
        Span<ProjectedStep> projection = ProjectFreely(step, returns: true, out _);
        if (reserve is not null)
        {
            Boundaries.DeductReserve(reserve, step, projection);
        }

        return projection;
    }

    /// <summary>What is really taken from the store in a step, which the plan may have forecast wrongly.</summary>
    protected virtual double DemandKw(int step) => _plan.DemandKw;

    /// <summary>Writes the results of the device's own kind into the report's outcome, which has the actual power.</summary>
    /// <param name="step">The finished step.</param>
    /// <param name="unmetKw">Demand that the store could not serve.</param>
    /// <param name="storedKwh">At the end of the step.</param>
    protected abstract void RecordOwnResults(int step, double unmetKw, double storedKwh);

    protected override double MoveTo(int step)
    {
        _othersReboundKw = Baseline.OthersReboundKw;
        return (_plan = Baseline[step]).PowerKw;
    }

    protected override Span<ProjectedStep> ProjectOffered(int step) => Project(step, Spec.Reserve);

    protected override void ProjectPower(int step, Span<double> powerKw)
    {
        ReadOnlySpan<ProjectedStep> projection = ProjectFreely(step, returns: false, out _);
        for (int index = 0; index < powerKw.Length; index++)
        {
            powerKw[index] = projection[index].PowerKw;
        }
    }

    protected override Span<ProjectedStep> MakeOffer(int step, Offer offer, Reserve? reserve)
    {
        Span<ProjectedStep> projection;
        if (reserve is null && CanOfferInBlocks(step, offer.Steps) && (Baseline.Physics.Retention == 1
            ? TryOfferInBlocks<Lossless>(step, offer, out projection)
            : TryOfferInBlocks<Lossy>(step, offer, out projection)))
        {
            return projection;
        }

        projection = ProjectFreely(step, returns: true, out _coming);
        ProjectedStep first = projection[0];
        if (reserve is not null)
        {
            Boundaries.DeductReserve(reserve, step, projection);
            (first.UpKw, first.DownKw) = Boundaries.PowerBeyond(reserve, first);
        }

        (_projectedKw, _unmetKw) = (first.PowerKw, first.UnmetKw);
        offer.ReboundKw = Report.NextBaselineKw - _projectedKw;
        if (Limiter.LockedSteps == 0)
        {
            OfferCurves.Fill(Baseline.Physics, projection, offer);
            LostToStoreLimits = (first.UpKw - offer.UpKw[0], -first.DownKw - offer.DownKw[0]);
        }

        return projection;
    }

    /// <summary>
    /// Cuts its power to the grid operator's cap. The cut takes a dispatch down first, which is not made up for, then what made
    /// up for earlier dimming, and then its own draw.
    /// </summary>
    private void Dim(double cappedKw)
    {
        double undispatchedKw = Math.Min(_actualKw, _projectedKw + Math.Min(0, Report.Offer.CommittedKw));
        double deferredKw = Math.Max(0, undispatchedKw - cappedKw);
        Report.Outcome.CutMakeUpKw = Math.Min(deferredKw, _coming.MakeUpKw);
        Report.Outcome.DimmedKw = _actualKw - cappedKw - Report.Outcome.CutMakeUpKw is >= Offer.NegligibleKw and var kw ? kw : 0;
        _backlogKwh += Time.StepHours * _plan.Gain * deferredKw;
        _actualKw = cappedKw;
    }

    /// <summary>The projection without a reserve.</summary>
    private Span<ProjectedStep> ProjectFreely(int step, bool returns, out ComingStep coming)
    {
        Span<ProjectedStep> projection = ProjectionBuffer(step);
        coming = Projection.Project(Baseline, step, OffsetKwh(step), OverridesAt(step, returns), projection, _protection);
        return projection;
    }

    /// <summary>Whether its offer can be made four steps at a time.</summary>
    private bool CanOfferInBlocks(int step, int steps) =>
        steps % Lanes.Count == 0 && !Baseline.HasPlug && Baseline.Physics.MaxInflowKw is null
        && _mayUseBlocks && !Baseline.HasUnmetFrom(step) && !OverridesAt(step, returns: true).IsAny;

    private bool TryOfferInBlocks<TLoss>(int step, Offer offer, out Span<ProjectedStep> projection)
        where TLoss : struct, ILoss
    {
        int count = offer.Steps / Lanes.Count;
        Span<ProjectedBlock> blocks =
            (_blockBuffer?.Length >= count ? _blockBuffer : _blockBuffer = new ProjectedBlock[count]).AsSpan(0, count);
        projection = [];
        if (!BlockProjection<TLoss>.TryProject(Baseline, step, OffsetKwh(step), blocks))
        {
            return false;
        }

        (_projectedKw, _unmetKw, _coming) = (blocks[0].PowerKw[0], 0, default);
        offer.ReboundKw = _plan.PowerKw - _projectedKw;
        BlockCurves<TLoss>.Fill(Baseline.Physics, blocks, offer);
        LostToStoreLimits = (
            _projectedKw - Baseline.Physics.MinKw - offer.UpKw[0], _projectedKw - Baseline.Physics.MaxKw - offer.DownKw[0]);
        projection = ProjectedBlock.HaveRebound(blocks) ? ProjectionBuffer(step) : [];
        ProjectedBlock.Unpack(Baseline.Physics, blocks, projection);
        return true;
    }

    /// <summary>Demand beyond the plan empties the store like an offset that it had from the start of the step.</summary>
    private double OffsetKwh(int step)
    {
        double unplannedKw = DemandKw(step) - _plan.DemandKw;
        return _storedKwh - _baselineKwh - (unplannedKw == 0 ? 0 : Time.StepHours * unplannedKw / Baseline.Physics.Retention);
    }

    private Overrides OverridesAt(int step, bool returns) => new(
        Limiter.LockedSteps,
        Limiter.LockedKw,
        _steersToPlan ? 1 : returns ? _return.StepsLeft : 0,
        Commitments?.End > step ? Commitments : null)
    {
        Control = _runsControlRule ? new ControlState(_storedKwh, _isOn, _othersReboundKw) : null,
        BacklogKwh = _backlogKwh,
    };

    private StoreFlow FlowOf(int step) => new(
        Time.StepHours * Baseline.Physics.Inflow(_actualKw, _plan.Gain),
        Time.StepHours * (DemandKw(step) - _unmetKw),
        _plan.StoredKwh);
}
