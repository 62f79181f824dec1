using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Devices.WaterHeaters;
using CellSim.Core.Time;
using CellSim.Input.Catalog;
using CellSim.Input.Yaml;

namespace CellSim.Input.Devices.WaterHeaters;

/// <summary>Reads a household's <c>water_heater</c> with its tank.</summary>
internal sealed class WaterHeaterReader() : DeviceReader(WaterHeaterSpec.Declaration)
{
    public override Drawn<DeviceSpec>? Read(Section section, SeriesCatalog catalog)
    {
        Drawn<double> powerKw = HomeSizes.Read(section.Required("power_kw", "2"), Key);
        Drawn<TapWater>? water = TapWaterReader.Read(section, Key, catalog, usualHotC: 60, usualMinC: null);
        (Drawn<Profile?> schedule, bool followsPrice) = ProfileReader.ReadSchedule(section, Key, "thermostat", catalog);
        return water is null ? null : home =>
        {
            (Profile drawKw, TapWaterTank tank, Thermostat thermostat) = water(home);
            return new WaterHeaterSpec(powerKw(home), drawKw, tank.Store)
            {
                LeastKwh = tank.LeastKwh,
                Thermostat = thermostat,
                GivenPowerKw = schedule(home),
                FollowsPrice = followsPrice,
            };
        };
    }
}
