using CellSim.Core.Devices;
using CellSim.Core.Devices.Cars;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Input.Catalog;
using CellSim.Input.Yaml;
using NodaTime;

namespace CellSim.Input.Devices.Cars;

/// <summary>Reads a household's <c>car</c>.</summary>
internal sealed class CarReader() : DeviceReader(CarSpec.Declaration)
{
    private static readonly Duration WidestSpread = Duration.FromHours(6);

    public override Drawn<DeviceSpec> Read(Section section, SeriesCatalog catalog)
    {
        Drawn<double> capacityKwh = HomeSizes.Read(section.Required("capacity_kwh", "60"), Key);
        Drawn<double> powerKw = HomeSizes.Read(section.Required("power_kw", "11"), Key);
        Drawn<double> tripKwh = Ranges.Size(section.Required("trip_kwh", "8"), Key, NumberRule.NonNegative, 0);
        Drawn<double> efficiency = Ranges.Size(section.Optional("efficiency"), Key, NumberRule.Efficiency, 1);
        Drawn<double> requiredSoc = Ranges.Size(section.Optional("required_soc"), Key, NumberRule.Share, 0.8);
        Drawn<double> minSoc = Ranges.Size(section.Optional("min_soc"), Key, NumberRule.Share, 0.2);
        Value? initial = section.Optional("initial_soc");
        Drawn<double> initialSoc = initial is null ? requiredSoc : Ranges.Size(initial, Key, NumberRule.Share, 0);
        Drawn<double> departure = Ranges.Read(section.Required("departure", "\"07:30\""), Key, DeviceKeys.ReadMinuteOfDay, 0);
        Drawn<double> arrival = Ranges.Read(section.Required("arrival", "\"17:30\""), Key, DeviceKeys.ReadMinuteOfDay, 1);
        Value? spreadValue = section.Optional("spread");
        Duration spread = spreadValue?.Duration() ?? Duration.Zero;
        if (spread > WidestSpread)
        {
            spreadValue?.Refuse($"at most {WidestSpread.Hours}h");
        }

        Drawn<ActivationCost> wear = DeviceKeys.ReadWear(section, Key);
        bool workdaysOnly = section.Optional("days")?.Choice("all", "workdays") == "workdays";
        bool feedsBack = section.Optional("feed_back")?.Flag() ?? false;
        bool chargesWhenCheapest = section.Optional("schedule")?.Choice("on-arrival", "price") == "price";
        return home =>
        {
            if (tripKwh(home) > requiredSoc(home) * capacityKwh(home))
            {
                section.Error(
                    "A trip takes more than the required charge.", "Lower trip_kwh, or raise required_soc or capacity_kwh.");
            }

            var habits = new DrivingHabits(TimeOf(departure(home)), TimeOf(arrival(home)), spread, workdaysOnly);
            if (departure(home) == arrival(home))
            {
                section.Error("The car arrives when it departs, so it is never at home.", "Give two different times.");
            }

            var store = new StoreSpec(capacityKwh(home), initialSoc(home));
            return new CarSpec(store, powerKw(home), efficiency(home), requiredSoc(home), tripKwh(home), habits)
            {
                Cost = wear(home),
                ChargesWhenCheapest = chargesWhenCheapest,
                FeedsBack = feedsBack,
                MinSoc = minSoc(home),
            };
        };
    }

    private static LocalTime TimeOf(double minuteOfDay) => LocalTime.Midnight.PlusMinutes((long)Math.Round(minuteOfDay));
}
