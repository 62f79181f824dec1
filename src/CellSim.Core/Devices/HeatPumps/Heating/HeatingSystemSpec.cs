using CellSim.Core.Devices.HeatPumps.Buildings;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Results;
using CellSim.Core.Time;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>Hot water from a heat pump.</summary>
/// <param name="DrawKw">The heat in the hot water that is drawn; never negative.</param>
/// <param name="Tank">The same model as a water heater's.</param>
/// <param name="FlowC">The heat pump's flow temperature while it charges the tank.</param>
/// <param name="Thermostat">Calls for that charge.</param>
internal sealed record HotWaterSpec(Profile DrawKw, TapWaterTank Tank, double FlowC, Thermostat Thermostat)
{
    /// <summary>In place of the compressor's COP at the flow temperature. The electric power stays the same.</summary>
    public double? Cop { get; init; }

    public OperatingPoint On(Compressor compressor, int step) => compressor.At(step, FlowC) is var point && Cop is { } cop
        ? new OperatingPoint(point.HeatKw / point.Cop * cop, cop)
        : point;
}

/// <summary>
/// A heat pump that heats a building or serves a given demand, with any of a buffer, a hot-water tank and a backup rod. One with
/// only a demand and a storage is the faster <see cref="HeatPumpSpec"/>.
/// </summary>
/// <param name="Compressor">Its capacity and COP.</param>
internal sealed record HeatingSystemSpec(Compressor Compressor) : DeviceSpec, ISchedulableSystem
{
    public static StepResult Backup { get; } =
        StepResult.Power("backup", "Electricity for the heat pumps' backup rods").WithBaseline();

    public static StepResult Discomfort { get; } =
        StepResult.Deviation("discomfort", "How far and how long rooms were outside their comfort band").WithBaseline();

    public static StepResult TooCold { get; } =
        StepResult.Deviation("too_cold", "The part of the discomfort below the band").WithBaseline() with
        {
            Warning = total => $"Rooms were below their comfort band for {total}",
        };

    public static DeviceKind Declaration { get; } = new(HeatPumpSpec.Declaration.Key)
    {
        Results = [.. HeatPumpSpec.Declaration.Results, TapWaterTank.UnmetHotWater, TapWaterTank.BelowLeast, Backup, Discomfort,
            TooCold],
        Sizes =
        [
            new("heat_demand_kwh", (device, kwh) => ((HeatingSystemSpec)device).HeatDemandKw is { } demandKw ? kwh(demandKw) : 0),
            DeviceSize.Rating<HeatingSystemSpec>("heat_pump_kw", spec => spec.Compressor.ElectricKw),
            DeviceSize.Rating<HeatingSystemSpec>("heat_storage_kwh", spec => spec.Buffer?.CapacityKwh ?? 0),
            new("hot_water_kwh", (device, kwh) => ((HeatingSystemSpec)device).HotWater is { } water ? kwh(water.DrawKw) : 0),
            DeviceSize.Rating<HeatingSystemSpec>("water_tank_kwh", spec => spec.HotWater?.Tank.Store.CapacityKwh ?? 0),
            DeviceSize.Rating<HeatingSystemSpec>("backup_rod_kw", spec => spec.BackupKw),
            DeviceSize.Rating<HeatingSystemSpec>("floor_area_m2", spec => spec.Building?.Network.FloorAreaM2 ?? 0),
            DeviceSize.Rating<HeatingSystemSpec>("heat_loss_w_per_k", spec => 1000 * spec.Building?.Network.SteadyKwPerK ?? 0),
        ],
        Quotients = HeatPumpSpec.Declaration.Quotients,
        ReservePriority = HeatPumpSpec.Declaration.ReservePriority,
    };

    /// <summary>Null if it serves <see cref="HeatDemandKw"/>.</summary>
    public BuildingSpec? Building { get; init; }

    public Profile? HeatDemandKw { get; init; }

    /// <summary>A tank between the heat pump and the emitters.</summary>
    public StoreSpec? Buffer { get; init; }

    /// <summary>The buffer's flow minus return temperature.</summary>
    public double SpreadK { get; init; } = 10;

    /// <summary>The buffer's.</summary>
    public Thermostat Thermostat { get; init; } = Thermostat.Default;

    public HotWaterSpec? HotWater { get; init; }

    public double BackupKw { get; init; }

    public override DeviceKind Kind => Declaration;

    public override bool HasSeveralStores => true;

    public override bool HeatsBuilding => Building is not null;

    public override FlexibilityBox Box => new(
        0,
        Compressor.ElectricKw + BackupKw,
        (Building?.BandKwh ?? 0) + (Buffer?.WidenedCapacityKwh ?? 0) + (HotWater?.Tank.Store.CapacityKwh ?? 0),
        Response);

    public override double? HeatPerElectricity(int step) => Compressor.At(step).Cop;

    public override DeviceSpec? WithTemperatureDeviation(double kelvin) =>
        Buffer is null ? null : this with { Buffer = HotWaterTank.WithDeviation(Buffer, SpreadK, kelvin) };

    public override (FlexibleDevice Device, IBaselinePlanner Planner) Build(DeviceContext context)
    {
        var baseline = new HeatingBaseline(this, context);
        return (new HeatingSystem(this, context, baseline), baseline);
    }

    public ISystemOutlook OutlookIn(DeviceContext context) => new HeatingOutlook(new HeatingBaseline(this, context));

    protected override DeviceSpec WithOwnSeries(Func<Profile, SeriesRole, Profile> change) => this with
    {
        Compressor = Compressor.WithSeries(change),
        Building = Building?.WithSeries(change),
        HeatDemandKw = HeatDemandKw is { } demandKw ? change(demandKw, SeriesRole.SpaceHeatDemand) : null,
        HotWater = HotWater is null ? null : HotWater with { DrawKw = change(HotWater.DrawKw, SeriesRole.Power) },
    };
}
