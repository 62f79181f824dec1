using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Time;

namespace CellSim.Core.Devices.Batteries;

/// <summary>A home battery.</summary>
/// <param name="Store">Its usable capacity and self-discharge.</param>
/// <param name="PowerKw">The limit for charging and discharging, at the meter.</param>
/// <param name="ChargeEfficiency">Stored over drawn energy.</param>
/// <param name="DischargeEfficiency">Delivered over released energy.</param>
/// <param name="GivenPowerKw">Its schedule, positive when charging; null for self-consumption.</param>
internal sealed record BatterySpec(
    StoreSpec Store,
    double PowerKw,
    double ChargeEfficiency = 1,
    double DischargeEfficiency = 1,
    Profile? GivenPowerKw = null) : DeviceSpec
{
    /// <summary>If set, the baseline's charge is this, and not what <see cref="GivenPowerKw"/> adds up to.</summary>
    public MeasuredCharge? Measured { get; init; }

    public override string Kind => "battery";

    public override FlexibilityBox Box => new(0 - PowerKw, PowerKw, Store.WidenedCapacityKwh, Response);

    public override (FlexibleDevice Device, IBaselinePlanner Planner) Build(DeviceContext context)
    {
        var physics = new StoragePhysics(Store, Box, DischargeEfficiency, context.Time.StepHours);
        var baseline = new StorageBaseline(physics, Store.InitialKwh, context.Time);
        return (new Battery(this, context, baseline), new Planner(this, baseline));
    }

    private sealed class Battery(BatterySpec spec, DeviceContext context, StorageBaseline baseline)
        : StorageDevice(spec, context, baseline)
    {
        protected override void Account(int step, double unmetKw, ref Outcome outcome, double storedKwh)
        {
            outcome.DischargedKw = double.MaxNative(-outcome.ActualKw, 0);
            outcome.BaselineDischargedKw = double.MaxNative(-Report.NextBaselineKw, 0);
        }
    }

    private sealed class Planner(BatterySpec spec, StorageBaseline baseline) : IBaselinePlanner
    {
        public double Plan(int step, double otherDrawKw)
        {
            double wantedKw = spec.GivenPowerKw is { } given ? given[step] : 0 - otherDrawKw;
            return spec.Measured?.Append(baseline, step, wantedKw, spec.ChargeEfficiency)
                ?? baseline.Append(wantedKw, spec.ChargeEfficiency, 0);
        }
    }
}
