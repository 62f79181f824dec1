using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Results;
using CellSim.Core.Time;

namespace CellSim.Core.Devices.Batteries;

/// <summary>A home battery. Unless its power is given, it runs on self-consumption.</summary>
/// <param name="Store">Its usable capacity and self-discharge.</param>
/// <param name="PowerKw">The limit for charging and discharging, at the meter.</param>
/// <param name="ChargeEfficiency">Stored over drawn energy.</param>
/// <param name="DischargeEfficiency">Delivered over released energy.</param>
internal sealed record BatterySpec(StoreSpec Store, double PowerKw, double ChargeEfficiency = 1, double DischargeEfficiency = 1)
    : DeviceSpec, ISchedulable
{
    private static readonly DeviceSize Capacity = DeviceSize.Rating<BatterySpec>("battery_kwh", spec => spec.Store.CapacityKwh);

    public static StepResult Discharged { get; } =
        StepResult.Power("battery_discharged", "What home batteries fed out").WithBaseline();

    public static DeviceKind Declaration { get; } = new("battery")
    {
        Results = [Discharged],
        Sizes = [Capacity, DeviceSize.Rating<BatterySpec>("battery_kw", spec => spec.PowerKw)],
        Ratios = [new("battery_cycles", Discharged, Capacity)],
        ReservePriority = 2,
    };

    /// <summary>If set, the baseline's charge is this, and not what <see cref="DeviceSpec.GivenPowerKw"/> adds up to.</summary>
    public MeasuredCharge? Measured { get; init; }

    public override DeviceKind Kind => Declaration;

    public override bool FollowsHomeDraw => !IsScheduled;

    public override FlexibilityBox Box => new(0 - PowerKw, PowerKw, Store.WidenedCapacityKwh, Response);

    public override (FlexibleDevice Device, IBaselinePlanner Planner) Build(DeviceContext context)
    {
        var baseline = StorageBaseline.For(context, StoreIn(context).Physics, Store.InitialKwh, ControlRule.FollowSignal);
        return (new Battery(this, context, baseline), new Planner(this, baseline));
    }

    public SchedulableStore StoreIn(DeviceContext context) =>
        new(new StoragePhysics(Store, Box, DischargeEfficiency, context.Time.StepHours), Store.InitialKwh, _ =>
            (ChargeEfficiency, 0));

    protected override DeviceSpec WithOwnSeries(Func<Profile, SeriesRole, Profile> change) =>
        Measured is null
            ? this
            : this with { Measured = Measured with { Readings = change(Measured.Readings, SeriesRole.Reading) } };

    private sealed class Battery(BatterySpec spec, DeviceContext context, StorageBaseline baseline)
        : StorageDevice(spec, context, baseline)
    {
        private readonly ResultPair _discharged = context.Results.PairOf(Discharged);

        protected override void RecordOwnResults(int step, double unmetKw, double storedKwh) => _discharged.Record(
            ref Report.Outcome, double.MaxNative(-Report.Outcome.ActualKw, 0), double.MaxNative(-Plan.PowerKw, 0));
    }

    private sealed class Planner(BatterySpec spec, StorageBaseline baseline) : IBaselinePlanner
    {
        public double Plan(int step, double otherDrawKw)
        {
            double wantedKw = spec.ScheduledKw(step) ?? (0 - otherDrawKw);
            return spec.Measured?.Append(baseline, step, wantedKw, spec.ChargeEfficiency)
                ?? baseline.Append(wantedKw, spec.ChargeEfficiency, 0);
        }

        public void ExpectRebound(double othersReboundKw) => baseline.OthersReboundKw = othersReboundKw;
    }
}
