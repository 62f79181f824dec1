using CellSim.Core.Devices;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.HeatPumps.Buildings;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Time;
using CellSim.Input.Catalog;
using CellSim.Input.Devices.Batteries;
using CellSim.Input.Yaml;

namespace CellSim.Input.Devices.HeatPumps;

/// <summary>Reads a household's <c>heat_pump</c> with its tanks, and the <c>building</c> that it heats.</summary>
internal sealed class HeatPumpReader() : DeviceReader(HeatPumpSpec.Declaration)
{
    private const string StorageKey = "heat_pump.storage";

    /// <summary>With any of these, a heat pump is more than one plain store.</summary>
    private static readonly string[] SystemKeys = ["hot_water", "backup_kw", "data_sheet", "hplib"];

    /// <summary>For the extra starts and the storage's losses.</summary>
    private static readonly ActivationCost UsualCost = new(0.01);

    /// <summary>A building that no heat pump heats is no part of the run, as in the rows of a table that have none.</summary>
    public override Drawn<DeviceSpec>? ReadFrom(Section household, Section? section, SeriesCatalog catalog)
    {
        Section? house = household.Optional(BuildingReader.Key)?.Section();
        Drawn<BuildingSpec>? building = house is null ? null : BuildingReader.Read(house, catalog);
        if (section is null)
        {
            house?.Findings.Warn(
                house.Place, "The building has no heat pump, so it is left out.", "Add 'heat_pump' if it should count.");
            return null;
        }

        return Read(section, building, catalog);
    }

    public override Drawn<DeviceSpec>? Read(Section section, SeriesCatalog catalog) => Read(section, null, catalog);

    private Drawn<DeviceSpec>? Read(Section section, Drawn<BuildingSpec>? building, SeriesCatalog catalog)
    {
        var compressor = new CompressorReader(section, building is not null, catalog);
        Drawn<HotWaterSpec>? hotWater =
            section.Optional("hot_water")?.Section() is { } water ? ReadHotWater(water, catalog) : null;
        Drawn<double> backupKw = HomeSizes.Read(section.Optional("backup_kw"), Key);
        bool isPlain = building is null && !SystemKeys.Any(section.Has);
        Value? measuredValue = section.Optional("measured");
        Drawn<DrawnProfile>? measured =
            measuredValue?.Section() is { } record ? ProfileReader.Read(record, $"{Key}.measured", catalog, "power") : null;
        Value? demandValue = measured is null && building is null
            ? section.Required("heat_demand", "{ series: heat }")
            : section.Optional("heat_demand");
        if (building is not null)
        {
            demandValue?.Error("This heat pump heats the home's building.", "Remove 'heat_demand' or 'building'.");
        }
        else if (measured is not null)
        {
            demandValue?.Error("A measured heat pump has its heat demand from its power.", "Remove 'heat_demand' or 'measured'.");
        }

        if (!isPlain)
        {
            measuredValue?.Error(
                "A measured power can't be shared among a building, hot water and a rod, nor turned into heat by a data sheet.",
                "Give it as 'schedule: { power: NAME }', or keep to electric_kw, cop and storage.");
        }

        bool keepsMeasuredPower = measured is not null && section.Optional("schedule") is null;
        Drawn<DrawnProfile>? demand = demandValue?.Section() is { } heat
            ? HomeSizes.Checked(ProfileReader.Read(heat, $"{Key}.heat_demand", catalog), "heat demand")
            : null;
        (Drawn<Profile?> schedule, bool followsPrice) = ProfileReader.ReadSchedule(section, Key, "thermostat", catalog);
        Thermostat thermostat = DeviceKeys.ReadThermostat(section, Thermostat.Default);
        Value? tank = isPlain ? section.Required("storage", "{ capacity_kwh: 11.6 }") : section.Optional("storage");
        (Drawn<StoreSpec>? storage, double spreadK, double? bufferFlowC) =
            tank?.Section() is { } keys ? ReadStorage(keys) : default;
        double powerFactor = DeviceKeys.ReadPowerFactor(section);
        return home =>
        {
            (BuildingSpec? house, HotWaterSpec? tap) = (building?.Invoke(home), hotWater?.Invoke(home));
            Compressor drawn = compressor.Draw(home, house, tap?.FlowC);
            Profile? demandKw = demand?.Invoke(home).Require(home, kw => kw >= 0, "heat demand can't be negative");
            DeviceSpec pump = isPlain && drawn is RatedCompressor rated && storage is not null
                ? new HeatPumpSpec(
                    rated.RatedKw, rated.Cop, demandKw ?? HeatOf(measured!(home), rated.Cop, rated.RatedKw, home), storage(home))
                {
                    HeatKw = rated.HeatKw,
                    Thermostat = thermostat,
                    SpreadK = spreadK,
                }
                : new HeatingSystemSpec(RequireBetterThanRod(drawn, backupKw(home), section))
                {
                    Building = house,
                    HeatDemandKw = demandKw,
                    Buffer = storage?.Invoke(home),
                    Thermostat = thermostat,
                    SpreadK = spreadK,
                    HotWater = tap,
                    BackupKw = backupKw(home),
                };
            if (pump is HeatingSystemSpec system)
            {
                CompressorReader.CheckFlow(system, bufferFlowC, section);
            }

            return pump with
            {
                PowerFactor = powerFactor,
                GivenPowerKw = keepsMeasuredPower ? measured?.Invoke(home).Profile : schedule(home),
                FollowsPrice = followsPrice,
                Cost = UsualCost,
            };
        };
    }

    private static Compressor RequireBetterThanRod(Compressor compressor, double backupKw, Section section)
    {
        if (backupKw > 0 && compressor is RatedCompressor rated && (rated.Cop is ConstantCop { Value: < 1 }
            || (rated.Cop is SeriesCop series && series.Values.Values.AsSpan().ContainsAnyInRange(0, Math.BitDecrement(1)))))
        {
            section.Error(
                "With a COP below 1, the backup rod would be the better heater.", "Correct the COP, or remove backup_kw.");
        }

        return compressor;
    }

    private Drawn<HotWaterSpec>? ReadHotWater(Section section, SeriesCatalog catalog)
    {
        const double UsualApproachK = 5;
        Value? flow = section.Optional("flow_c");
        (double? flowC, double? cop) =
            (flow?.Number(CopReader.WaterTemperature), section.Optional("cop")?.Number(NumberRule.Between(1, 20)));
        Drawn<TapWater>? water = TapWaterReader.Read(section, $"{Key}.hot_water", catalog, usualHotC: 50, usualMinC: 40);
        return water is null ? null : home =>
        {
            (Profile drawKw, TapWaterTank tank, Thermostat thermostat) = water(home);
            if (flowC < tank.HotC)
            {
                flow?.Error($"A flow of {flowC} °C can't heat the tank to {tank.HotC} °C.", "Raise flow_c, or lower tank.hot_c.");
            }

            return new HotWaterSpec(drawKw, tank, flowC ?? tank.HotC + UsualApproachK, thermostat) { Cop = cop };
        };
    }

    /// <summary>The heat that a measured power made, which stands for the demand.</summary>
    private static Profile HeatOf(DrawnProfile power, CopModel cop, double electricKw, HomeDraw home)
    {
        Profile powerKw = power.Require(home, kw => kw >= 0, "a heat pump's power can't be negative");
        MeasuredBatteryReader.WarnOfExcess(power, electricKw, "electric_kw", home.Findings);
        return cop is ConstantCop constant
            ? powerKw with { Scale = powerKw.Scale * constant.Value }
            : new Profile([.. Enumerable.Range(0, home.Time.Count).Select(step => powerKw[step] * cop.At(step))]);
    }

    private static (Drawn<StoreSpec> Storage, double SpreadK, double? GivenFlowC) ReadStorage(Section section)
    {
        double flowC = section.Optional("flow_c")?.Number(CopReader.WaterTemperature) ?? 40;
        double returnC = section.Optional("return_c")?.Number(CopReader.WaterTemperature) ?? 30;
        double spreadK = flowC - returnC;
        if (spreadK < 1)
        {
            section.Error(
                $"The storage's flow temperature is {flowC} °C and its return temperature {returnC} °C.",
                "Set flow_c at least 1 K above return_c.");
        }

        Drawn<StoreSpec> tank = TankReader.Read(section, StorageKey, spreadK);
        Drawn<double> deviationK = Ranges.Size(section.Optional("deviation_k"), StorageKey, NumberRule.Between(0, 50), 0);
        return (home => HotWaterTank.WithDeviation(tank(home), spreadK, deviationK(home)), spreadK, section.Has("flow_c")
            ? flowC : null);
    }
}
