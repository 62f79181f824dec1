using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Results;
using CellSim.Core.Stresses;
using CellSim.Core.Time;

namespace CellSim.Core.Devices.HeatPumps;

/// <summary>
/// A heat pump and its heat storage. Below its least part load it cycles within a step, so its mean power is
/// continuous.
/// </summary>
/// <param name="ElectricKw">Nominal electric power.</param>
/// <param name="Cop">Heat per electricity.</param>
/// <param name="HeatDemandKw">Heat that the building takes from the storage; never negative.</param>
/// <param name="Storage">In kWh of heat.</param>
internal sealed record HeatPumpSpec(double ElectricKw, CopModel Cop, Profile HeatDemandKw, StoreSpec Storage)
    : DeviceSpec, ISchedulable
{
    public static StepResult UnmetHeat { get; } =
        StepResult.Power("unmet_heat", "Heat demand that was not served").WithBaseline() with
        {
            ShownIn = ShownIn.AllRuns,
            Warning = total => $"Heat pumps left {total} of heat demand unmet",
        };

    public static StepResult BelowReturnTemperature { get; } = new(
        "tanks_below_return",
        "below_return_temperature_h",
        ResultUnit.Duration,
        "Time that heat storages spent below their return temperature, within the permitted deviation");

    public static StepResult Heat { get; } =
        StepResult.Power("heat_pump_heat", "Heat that the heat pumps and their rods made").WithBaseline();

    public static StepResult Electricity { get; } =
        StepResult.Power("heat_pump_electricity", "Electricity that the heat pumps and their rods drew").WithBaseline();

    public static ResultQuotient SeasonalCop { get; } = new("seasonal_cop", Heat, Electricity);

    public static DeviceKind Declaration { get; } = new("heat_pump")
    {
        Results = [UnmetHeat, BelowReturnTemperature, Heat, Electricity],
        Quotients = [SeasonalCop],
        Sizes =
        [
            DeviceSize.EnergyOf<HeatPumpSpec>("heat_demand_kwh", spec => spec.HeatDemandKw),
            DeviceSize.Rating<HeatPumpSpec>("heat_pump_kw", spec => spec.ElectricKw),
            DeviceSize.Rating<HeatPumpSpec>("heat_storage_kwh", spec => spec.Storage.CapacityKwh),
        ],
        ReservePriority = 1,
    };

    /// <summary>The most heat that it gives, however high the COP. With null, only the electric power limits it.</summary>
    public double? HeatKw { get; init; }

    public Thermostat Thermostat { get; init; } = Thermostat.Default;

    /// <summary>The storage's flow minus return temperature, which turns a permitted deviation into heat.</summary>
    public double SpreadK { get; init; } = 10;

    public override DeviceKind Kind => Declaration;

    public override FlexibilityBox Box => new(0, ElectricKw, Storage.WidenedCapacityKwh, Response);

    public override double? HeatPerElectricity(int step) => Cop.At(step);

    public override DeviceSpec WithTemperatureDeviation(double kelvin) =>
        this with { Storage = HotWaterTank.WithDeviation(Storage, SpreadK, kelvin) };

    public override (FlexibleDevice Device, IBaselinePlanner Planner) Build(DeviceContext context)
    {
        ControlRule control = IsScheduled ? ControlRule.FollowSignal : Thermostat.Switching(ElectricKw, Storage.CapacityKwh);
        var baseline = StorageBaseline.For(context, StoreIn(context).Physics, Storage.InitialKwh, control);
        return (new HeatPump(this, context, baseline), new Planner(this, baseline, DemandForecast(context)));
    }

    public SchedulableStore StoreIn(DeviceContext context)
    {
        var physics = new StoragePhysics(Storage, Box, 1, context.Time.StepHours) { MaxInflowKw = HeatKw };
        ForecastError forecast = DemandForecast(context);
        return new(physics, Storage.InitialKwh, step => (Cop.At(step), HeatDemandKw[step] * forecast.FactorAt(step)));
    }

    /// <summary>Its home's forecast of the heat demand, over the true one.</summary>
    public static ForecastError DemandForecast(DeviceContext context) =>
        new(context.Rules.Stress.Forecast.Heat, context.Name, "heat", context.Rules);

    protected override DeviceSpec WithOwnSeries(Func<Profile, SeriesRole, Profile> change) =>
        this with { HeatDemandKw = change(HeatDemandKw, SeriesRole.SpaceHeatDemand), Cop = Cop.WithSeries(change) };

    private sealed class Planner(HeatPumpSpec spec, StorageBaseline baseline, ForecastError forecast) : IBaselinePlanner
    {
        public double Plan(int step, double otherDrawKw) =>
            baseline.Append(spec.ScheduledKw(step) ?? 0, spec.Cop.At(step), spec.HeatDemandKw[step] * forecast.FactorAt(step));
    }
}
