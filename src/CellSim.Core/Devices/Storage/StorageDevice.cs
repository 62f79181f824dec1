using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;

namespace CellSim.Core.Devices.Storage;

/// <summary>
/// A converter with a store: a battery, or a heat pump with its heat storage. A step has two halves around
/// <see cref="Store.Advance"/>, so that the store can live in an actor of its own.
/// </summary>
internal class StorageDevice : FlexibleDevice
{
    // A course is needed only while an offer is made. One buffer per thread stays in the processor's cache.
    [ThreadStatic]
    private static ProjectedStep[]? _courseBuffer;

    private readonly StorageBaseline _baseline;
    private readonly int _returnSteps;
    private int _returnedSteps;
    private bool _returnSuspended;
    private double _storedKwh;
    private double _baselineKwh;
    private double _gain = 1;
    private double _projectedKw;
    private double _unmetKw;
    private double _dispatchKw;
    private double _actualKw;
    private double _dimmedKw;

    public StorageDevice(DeviceSpec spec, DeviceContext context, StorageBaseline baseline)
        : base(spec, context)
    {
        _baseline = baseline;
        _returnSteps = context.Return.StepsOn(context.Time);
        _storedKwh = _baselineKwh = baseline.PlannedKwh;
        Store = new Store(baseline.Physics, _storedKwh);
    }

    public Store Store { get; }

    protected override double OwedKwh => _baseline.Physics.PowerFor(_baselineKwh - _storedKwh, _gain);

    /// <summary>The steps left for the return. A dispatch suspends it for the next step; then it starts anew.</summary>
    private int ReturnSteps => _returnSteps == 0 || _returnSuspended ? 0 : Math.Max(1, _returnSteps - _returnedSteps);

    public override void Step(int step, SetPoint setPoint) => EndStep(step, Store.Advance(BeginStep(step, setPoint)));

    /// <summary>Sets the power, and returns what that means for the store.</summary>
    public StoreFlow BeginStep(int step, SetPoint setPoint)
    {
        ref readonly StoragePhysics physics = ref _baseline.Physics;
        ref readonly PlannedStep plan = ref Planned(step);
        _dispatchKw = setPoint.DispatchKw;
        _actualKw = physics.LimitPower(_projectedKw - _dispatchKw);
        _dimmedKw = 0;
        if (_actualKw > setPoint.DrawLimitKw)
        {
            (_dimmedKw, _actualKw) = (_actualKw - setPoint.DrawLimitKw, setPoint.DrawLimitKw);
            StoreFlow flow = FlowOf(plan);
            double missingKwh = physics.FloorKwh - ((physics.Keep * _storedKwh) + flow.InKwh - flow.OutKwh);
            _unmetKw += Math.Max(0, missingKwh) / physics.StepHours;
        }

        return FlowOf(plan);
    }

    /// <summary>Takes the store's answer, reports the step and offers for the next one.</summary>
    public void EndStep(int step, StoreLevel level)
    {
        ref readonly PlannedStep plan = ref Planned(step);
        StoreFlow flow = FlowOf(plan);
        double reboundKw = plan.PowerKw - _projectedKw;
        var outcome = new Outcome
        {
            BaselineKw = plan.PowerKw,
            ActualKw = _actualKw,
            DispatchedKw = _dispatchKw,
            ReboundKw = reboundKw,
            AbsoluteReboundKw = Math.Abs(reboundKw),
            DimmedKw = _dimmedKw,
            UnmetHeatKw = _unmetKw,
            BaselineUnmetHeatKw = plan.UnmetKw,
            BalanceErrorKwh = Math.Abs(flow.InKwh - flow.OutKwh - level.LostKwh - (level.StoredKwh - _storedKwh)),
        };
        _returnedSteps = ReturnSteps == 0 || _dispatchKw != 0 || Limiter.LockedSteps > 0 ? 0 : _returnedSteps + 1;
        _returnSuspended = _dispatchKw != 0;
        _storedKwh = level.StoredKwh;
        _baselineKwh = plan.StoredKwh;
        _gain = plan.Gain;
        Conclude(step, outcome);
    }

    public override StoreState DescribeStore(int step)
    {
        var boundaries = new List<EnergyBoundary>();
        foreach (ProjectedStep projected in Project(step))
        {
            boundaries.Add(new(projected.StoredKwh - projected.SpareKwh, projected.StoredKwh + projected.RoomKwh));
        }

        return new StoreState(_storedKwh, _baselineKwh, [.. boundaries]);
    }

    /// <summary>The course from the coming step on. Valid until this thread projects again.</summary>
    public ReadOnlySpan<ProjectedStep> Project(int step)
    {
        int steps = Time.HorizonAt(step);
        ProjectedStep[]? buffer = _courseBuffer;
        if (buffer is null || buffer.Length < steps)
        {
            buffer = _courseBuffer = new ProjectedStep[steps];
        }

        var steering = new Steering(Limiter.LockedSteps, Limiter.LockedKw, ReturnSteps);
        Span<ProjectedStep> course = buffer.AsSpan(0, steps);
        Projection.Project(_baseline, step, _storedKwh - _baselineKwh, steering, course);
        return course;
    }

    protected override double BaselineKw(int step) => Planned(step).PowerKw;

    protected override void MakeOffer(int step, Offer offer)
    {
        ReadOnlySpan<ProjectedStep> course = Project(step);
        _projectedKw = course[0].PowerKw;
        _unmetKw = course[0].UnmetKw;
        offer.ReboundKw = Report.NextBaselineKw - _projectedKw;
        if (Limiter.LockedSteps == 0)
        {
            OfferCurves.Fill(_baseline.Physics, course, offer);
        }
    }

    private ref readonly PlannedStep Planned(int step) => ref _baseline.Ring[_baseline.SlotOf(step)];

    private StoreFlow FlowOf(in PlannedStep plan) => new(
        Time.StepHours * _baseline.Physics.Inflow(_actualKw, plan.Gain),
        Time.StepHours * (plan.DemandKw - _unmetKw),
        plan.StoredKwh);
}
