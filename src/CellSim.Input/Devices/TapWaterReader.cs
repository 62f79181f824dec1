using CellSim.Core.Devices.Storage;
using CellSim.Core.Time;
using CellSim.Input.Catalog;
using CellSim.Input.Yaml;

namespace CellSim.Input.Devices;

/// <summary>A home's hot water, whatever heats it.</summary>
internal sealed record TapWater(Profile DrawKw, TapWaterTank Tank, Thermostat Thermostat);

/// <summary>Reads the <c>draw</c>, <c>tank</c> and <c>thermostat</c> of a water heater, or of a heat pump's hot water.</summary>
internal static class TapWaterReader
{
    private static readonly NumberRule WaterTemperature = NumberRule.Between(0, 100);

    /// <param name="section">The mapping with those keys.</param>
    /// <param name="owner">Its path within the household.</param>
    /// <param name="catalog">The scenario's series.</param>
    /// <param name="usualHotC">The default of the full tank's temperature.</param>
    /// <param name="usualMinC">That of its least temperature; null for the cold water's.</param>
    /// <returns>Null if there is an error.</returns>
    public static Drawn<TapWater>? Read(Section section, string owner, SeriesCatalog catalog, double usualHotC, double? usualMinC)
    {
        Drawn<DrawnProfile>? draw = section.Required("draw", "{ series: hot_water }")?.Section() is { } drawn
            ? HomeSizes.Checked(ProfileReader.Read(drawn, $"{owner}.draw", catalog), "hot water draw")
            : null;
        Section? keys = section.Required("tank", "{ volume_l: 200 }")?.Section();
        double hotC = keys?.Optional("hot_c")?.Number(WaterTemperature) ?? usualHotC;
        double coldC = keys?.Optional("cold_c")?.Number(WaterTemperature) ?? 10;
        double minC = keys?.Optional("min_c")?.Number(WaterTemperature) ?? usualMinC ?? coldC;
        if (hotC - coldC < 1)
        {
            keys?.Error(
                $"The tank's hot water has {hotC} °C and its cold water {coldC} °C.", "Set hot_c at least 1 K above cold_c.");
        }
        else if (minC < coldC || minC > hotC)
        {
            keys?.Error(
                $"The tank's least temperature is {minC} °C.", $"Set min_c between cold_c and hot_c, here {coldC} and {hotC}.");
        }

        // A tank with a least temperature is recharged halfway down to it, and starts between that and full.
        double leastSoc = Math.Clamp((minC - coldC) / Math.Max(1, hotC - coldC), 0, 1), onSoc = (1 + leastSoc) / 2;
        Thermostat thermostat =
            DeviceKeys.ReadThermostat(
                section, leastSoc > 0 ? new Thermostat(onSoc, double.Lerp(onSoc, 1, 0.9)) : Thermostat.Default);
        Drawn<StoreSpec>? store =
            keys is null
                ? null : TankReader.Read(keys, $"{owner}.tank", hotC - coldC, usualSoc: leastSoc > 0 ? (1 + onSoc) / 2 : 0.5);
        return draw is null || store is null ? null : home => new TapWater(
            draw(home).Require(home, kw => kw >= 0, "a hot water draw can't be negative"),
            new TapWaterTank(store(home), coldC, hotC, minC),
            thermostat);
    }
}
