using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Results;
using CellSim.Core.Time;

namespace CellSim.Core.Devices.WaterHeaters;

/// <summary>
/// An electric water heater: a heating rod in a tank, switched by a thermostat. The tank is empty at the temperature of the cold
/// water and full at that of the hot water, and all heat in it is usable. The rod turns all its power into heat.
/// </summary>
/// <param name="PowerKw">Of the rod.</param>
/// <param name="DrawKw">The heat in the hot water that is drawn; never negative.</param>
/// <param name="Tank">In kWh of heat.</param>
internal sealed record WaterHeaterSpec(double PowerKw, Profile DrawKw, StoreSpec Tank) : DeviceSpec, ISchedulable
{
    public static DeviceKind Declaration { get; } = new("water_heater")
    {
        Results = [TapWaterTank.UnmetHotWater, TapWaterTank.BelowLeast],
        Sizes =
        [
            DeviceSize.EnergyOf<WaterHeaterSpec>("hot_water_kwh", spec => spec.DrawKw),
            DeviceSize.Rating<WaterHeaterSpec>("water_heater_kw", spec => spec.PowerKw),
            DeviceSize.Rating<WaterHeaterSpec>("water_tank_kwh", spec => spec.Tank.CapacityKwh),
        ],
    };

    /// <summary>Flexibility never takes the tank below this.</summary>
    public double LeastKwh { get; init; }

    public Thermostat Thermostat { get; init; } = Thermostat.Default;

    public override DeviceKind Kind => Declaration;

    public override FlexibilityBox Box => new(0, PowerKw, Tank.CapacityKwh, Response);

    public override double? HeatPerElectricity(int step) => 1;

    public override (FlexibleDevice Device, IBaselinePlanner Planner) Build(DeviceContext context)
    {
        ControlRule control = IsScheduled ? ControlRule.FollowSignal : Thermostat.Switching(PowerKw, Tank.CapacityKwh);
        var baseline = StorageBaseline.For(context, StoreIn(context).Physics, Tank.InitialKwh, control, hasPlug: LeastKwh > 0);
        return (new WaterHeater(this, context, baseline), new Planner(this, baseline));
    }

    public SchedulableStore StoreIn(DeviceContext context) =>
        new(new StoragePhysics(Tank, Box, 1, context.Time.StepHours), Tank.InitialKwh, step => (1, DrawKw[step]))
        {
            LeastKwh = LeastKwh,
        };

    protected override DeviceSpec WithOwnSeries(Func<Profile, SeriesRole, Profile> change) =>
        this with { DrawKw = change(DrawKw, SeriesRole.Power) };

    private sealed class Planner(WaterHeaterSpec spec, StorageBaseline baseline) : IBaselinePlanner
    {
        public double Plan(int step, double otherDrawKw) =>
            baseline.Append(spec.ScheduledKw(step) ?? 0, 1, spec.DrawKw[step], new Plug(IsIn: true, spec.LeastKwh));
    }

    private sealed class WaterHeater(WaterHeaterSpec spec, DeviceContext context, StorageBaseline baseline)
        : StorageDevice(spec, context, baseline)
    {
        private readonly ResultPair _belowLeast = context.Results.PairOf(TapWaterTank.BelowLeast);
        private readonly ResultPair _unmet = context.Results.PairOf(TapWaterTank.UnmetHotWater);

        public override IReadOnlyList<NamedStore> SeparateStores => [new("storage", Store)];

        protected override void RecordOwnResults(int step, double unmetKw, double storedKwh)
        {
            _unmet.Record(ref Report.Outcome, unmetKw, Plan.UnmetKw);
            _belowLeast.Record(
                ref Report.Outcome, TapWaterTank.IsBelow(spec.LeastKwh, storedKwh),
                TapWaterTank.IsBelow(spec.LeastKwh, Plan.StoredKwh));
        }
    }
}
