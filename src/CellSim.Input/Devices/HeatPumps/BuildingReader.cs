using CellSim.Core.Devices.HeatPumps.Buildings;
using CellSim.Core.Time;
using CellSim.Input.Catalog;
using CellSim.Input.Yaml;

namespace CellSim.Input.Devices.HeatPumps;

/// <summary>Reads a household's <c>building</c>.</summary>
internal static class BuildingReader
{
    public const string Key = "building";

    /// <summary>In the order of <see cref="BuildingClass.WindowsPerM2"/>.</summary>
    private static readonly string[] Facades = ["north", "east", "south", "west"];

    private static readonly NumberRule IndoorTemperature = NumberRule.Between(0, 40);

    public static Drawn<BuildingSpec> Read(Section section, SeriesCatalog catalog)
    {
        Value? tabula = section.Optional("tabula");
        Drawn<BuildingClass> kind = ReadClass(tabula);
        Drawn<double> areaM2 = Ranges.Size(section.Required("floor_area_m2", "150"), Key, NumberRule.Between(5, 100_000), 5);
        Value? loss = tabula is null ? section.Required("heat_loss_w_per_k", "200") : section.Optional("heat_loss_w_per_k");
        Drawn<double>? lossWPerK = Optional(loss, NumberRule.Between(1, 1e6));
        Drawn<double>? capacity = Optional(section.Optional("capacity_kwh_per_k"), NumberRule.Between(0.1, 100_000));
        Drawn<double>? gainsW = Optional(section.Optional("internal_gains_w"), NumberRule.Between(0, 1e6));
        Emitter emitter = section.Optional("emitter")?.Choice<Emitter>() ?? Emitter.Radiator;
        Drawn<Profile> outdoorC = CopReader.ReadOutdoor(section.Required("outdoor", "NAME"), Key, catalog);
        Drawn<Comfort> comfort = ReadComfort(section);
        Func<HomeDraw, BuildingClass, double, Profile[]> sunKw = ReadSun(section, catalog);
        return home =>
        {
            (BuildingClass drawn, double floorM2) = (kind(home), areaM2(home));
            double wPerK = lossWPerK?.Invoke(home) ?? drawn.LossesWPerM2K.Total * floorM2;
            var network = new ThermalNetwork(
                drawn.LossesWPerM2K.Times(wPerK / drawn.LossesWPerM2K.Total / 1000),
                floorM2,
                capacity?.Invoke(home) ?? BuildingClass.CapacityKwhPerM2K * floorM2,
                emitter);
            return new BuildingSpec(
                Checked(network, section).Calibrated(),
                outdoorC(home),
                (gainsW?.Invoke(home) ?? BuildingClass.InternalGainsWPerM2 * floorM2) / 1000,
                comfort(home))
            {
                SunKw = sunKw(home, drawn, floorM2),
            };
        };
    }

    private static Drawn<double>? Optional(Value? value, NumberRule rule) =>
        value is null ? null : Ranges.Size(value, Key, rule, 1);

    /// <summary>A wrong unit would give a house that looks right and is not.</summary>
    private static ThermalNetwork Checked(ThermalNetwork network, Section section)
    {
        double wPerM2K = 1000 * network.Losses.Total / network.FloorAreaM2;
        if (wPerM2K > 15)
        {
            section.Error(
                "The building loses more than 15 W/K per m² of floor, three times as much as the worst TABULA class.",
                "Check heat_loss_w_per_k and floor_area_m2.");
        }
        else if (wPerM2K < 0.15 || network.CapacityKwhPerK / network.FloorAreaM2 is < 0.005 or > 0.5)
        {
            section.Findings.Warn(
                section.Place,
                "The building's heat loss or capacity is implausible for its floor area.",
                "Houses lose 0.4 to 5 W/K per m², and store 0.02 to 0.1 kWh/K per m².");
        }

        return network;
    }

    private static Drawn<BuildingClass> ReadClass(Value? value)
    {
        IReadOnlyList<Value> names =
            value is null ? [] : value.Node is YamlList { Items.Count: > 0 } ? value.Items() ?? [] : [value];
        BuildingClass[] choices = [.. names
            .Select(name => name.Choice([.. BuildingClass.Tabula.Keys]))
            .OfType<string>()
            .Select(name => BuildingClass.Tabula[name])
            .DefaultIfEmpty(BuildingClass.Usual)];
        return home => choices[choices.Length == 1 ? 0 : (int)(choices.Length * home.Uniform($"{Key}.tabula"))];
    }

    private static Drawn<Comfort> ReadComfort(Section section)
    {
        const double UsualBandK = 2;
        Drawn<double> setC = Ranges.Size(section.Optional("set_c"), Key, IndoorTemperature, 21);
        Drawn<double>? minC = Optional(section.Optional("min_c"), IndoorTemperature);
        Drawn<double>? maxC = Optional(section.Optional("max_c"), IndoorTemperature);
        Section? night = section.Optional("setback")?.Section();
        const string Owner = $"{Key}.setback";
        Drawn<double> kelvin = Ranges.Size(night?.Required("by_k", "3"), Owner, NumberRule.Between(0, 20), 0);
        Drawn<double> from = Ranges.Read(night?.Optional("from"), Owner, DeviceKeys.ReadMinuteOfDay, 22 * 60);
        Drawn<double> to = Ranges.Read(night?.Optional("to"), Owner, DeviceKeys.ReadMinuteOfDay, 6 * 60);
        double recoveryMinutes = night?.Optional("recovery")?.Duration()?.TotalMinutes ?? 6 * 60;
        return home =>
        {
            var comfort = new Comfort(
                setC(home), minC?.Invoke(home) ?? setC(home) - UsualBandK, maxC?.Invoke(home) ?? setC(home) + UsualBandK)
            {
                Setback = new Setback(kelvin(home), (int)Math.Round(from(home)), (int)Math.Round(to(home)), recoveryMinutes),
            };
            if (comfort.MinC > comfort.SetC || comfort.SetC > comfort.MaxC)
            {
                section.Error(
                    "The set point lies outside the comfort band.", "Keep min_c ≤ set_c ≤ max_c. set_c is 21 unless given.");
            }

            if (from(home) == to(home))
            {
                night?.Error("The setback ends when it starts.", "Give two different times.");
            }

            return comfort;
        };
    }

    /// <summary>Gives the sun through each façade, from a home's class and floor area.</summary>
    private static Func<HomeDraw, BuildingClass, double, Profile[]> ReadSun(Section section, SeriesCatalog catalog)
    {
        (Value? windowsValue, Value? shareValue) = (section.Optional("windows_m2"), section.Optional("solar_share"));
        Section? windows = windowsValue?.Section();
        Drawn<double>[] windowsM2 =
            Array.ConvertAll(
                Facades, facade => Ranges.Size(windows?.Optional(facade), $"{Key}.windows_m2", NumberRule.NonNegative, 0));
        Drawn<double>? share = Optional(shareValue, NumberRule.Share);
        NamedSeries[] kwPerM2 = catalog.FindSunOnFacades(section);
        if (!section.Has(DerivedSeriesReader.IrradianceKey))
        {
            (windowsValue ?? shareValue)?.Error(
                "The building has windows, but no sun.", "Add 'irradiance: NAME', a series in W/m².");
        }

        return (home, kind, floorM2) => [.. kwPerM2.Select((series, facade) => new Profile(
            series[0].Values,
            (windows is null ? kind.WindowsPerM2[facade] * floorM2 : windowsM2[facade](home))
                * (share?.Invoke(home) ?? kind.Transmittance * BuildingClass.UnshadedShare)))];
    }
}
