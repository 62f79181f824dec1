using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Series;
using CellSim.Input.Series.Derived;
using CellSim.Input.Sun;
using CellSim.Input.Yaml;
using NodaTime;

namespace CellSim.Input.Catalog;

/// <summary>Reads the series that follow from weather. Each method gives null if there is an error.</summary>
/// <param name="time">Null if it had errors; then the keys are only checked.</param>
/// <param name="find">Looks up a series of the scenario.</param>
internal sealed class DerivedSeriesReader(TimeGrid? time, Func<Value?, Quantity, NamedSeries?> find)
{
    public const string PvKey = "pv_from";
    public const string HeatKey = "heat_from";
    public const string IrradianceKey = "irradiance";

    private const double PlausibleShareAtNight = 0.005;

    private readonly Dictionary<(NamedSeries Global, NamedSeries? Diffuse, Site Site), NamedSeries[]> _facades = [];

    public NamedSeries? ReadPv(string name, Value source, Section entry)
    {
        NamedSeries? global = find(source, Quantity.Irradiance), diffuse = find(entry.Optional("diffuse"), Quantity.Irradiance);
        NamedSeries? outdoor = find(entry.Optional("outdoor"), Quantity.Temperature);
        double tilt = entry.Required("tilt", "30")?.Number(NumberRule.Between(0, 90)) ?? 0;
        double azimuth = entry.Required("azimuth", "180")?.Number(NumberRule.Between(0, 360) with
        {
            Description = "degrees from 0 to 360, clockwise from north: 90 is east and 180 south",
        }) ?? 180;
        double peakKw = entry.Optional("peak_kw")?.Number(NumberRule.NonNegative) ?? 1;
        double losses = entry.Optional("losses")?.Number(NumberRule.Share) ?? 0.14;
        if (ReadSite(entry, global) is not { } site || global is null)
        {
            return null;
        }

        if (site.Latitude > 23.5 && tilt > 0 && azimuth == 0)
        {
            entry.Findings.Warn(entry.Place, "With an azimuth of 0 this roof faces north.", "South is 180.");
        }

        global.Source?.CheckLightAgainstSun(site, entry.Findings);
        return OnPlane(name, source, new PvModel(site, new Plane(tilt, azimuth - 180), peakKw, losses), global, diffuse, outdoor);
    }

    /// <summary>
    /// The sun on a building's walls toward north, east, south and west, in kW/m². None if it has no irradiance. Buildings under
    /// the same sky share these series.
    /// </summary>
    public NamedSeries[] ReadFacades(Section building)
    {
        Value? source = building.Optional(IrradianceKey);
        NamedSeries? global = find(source, Quantity.Irradiance), diffuse =
            find(building.Optional("diffuse"), Quantity.Irradiance);
        if (ReadSite(building, global) is not { } site || global is null || source is null)
        {
            return [];
        }

        if (!_facades.TryGetValue((global, diffuse, site), out NamedSeries[]? facades))
        {
            global.Source?.CheckLightAgainstSun(site, building.Findings);
            PvModel WallFacing(double westOfSouth) =>
                new(site, new Plane(90, westOfSouth), PeakKw: 1, Losses: 0) { HasCircumsolarLight = true };
            _facades[(global, diffuse, site)] = facades = Array.ConvertAll(
                [180, -90, 0, 90], west => OnPlane(global.Name, source, WallFacing(west), global, diffuse, null));
        }

        return facades;
    }

    public NamedSeries? ReadHeat(string name, Value source, Section entry)
    {
        NamedSeries? outdoor = find(source, Quantity.Temperature);
        double annualKwh = entry.Required("annual_kwh", "12000")?.Number(NumberRule.NonNegative) ?? 0;
        double hotWaterShare = entry.Optional("hot_water_share")?.Number(NumberRule.Share) ?? 0.15;
        double limitC = entry.Optional("heating_limit_c")?.Number(NumberRule.Between(0, 30)) ?? 15;
        double? givenDegreeDays = entry.Optional("degree_days")?.Number(NumberRule.Between(1, 20_000));
        Value? smoothingValue = entry.Optional("smoothing");
        Duration smoothing = smoothingValue?.Duration() ?? Duration.FromHours(24);
        if (smoothing > Duration.FromDays(30))
        {
            smoothingValue?.Refuse("a length of time up to 30d");
            return null;
        }

        if (outdoor?.OnAnySteps is not { } outdoorC || time is null)
        {
            return null;
        }

        var model = new HeatModel(outdoorC, limitC, smoothing);
        double degreeDays = hotWaterShare == 1 ? 1 : givenDegreeDays ?? model.DegreeDays(time) ?? double.NaN;
        if (degreeDays is not >= 1)
        {
            source.Error(
                $"The series {Wording.Quote(outdoor.Name)} "
                + (double.IsNaN(degreeDays) ? "covers no whole year around the run" : $"hardly falls below {limitC} °C")
                + ", so annual_kwh can't be shared out.",
                "Give a year of temperatures, or the site's 'degree_days' a year below the heating limit.");
            return null;
        }

        return Derived(name, [outdoor], () => model.DemandKw(time, annualKwh, hotWaterShare, degreeDays));
    }

    private static NamedSeries Derived(string name, NamedSeries?[] sources, Func<double[]> make) =>
        new(name, Quantity.Power, 1, _ => make())
        {
            IsGenerated = sources.Any(source => source?.IsGenerated == true),
            FirstMissingStep = sources.Min(source => source?.FirstMissingStep),
        };

    private Site? ReadSite(Section entry, NamedSeries? global)
    {
        double? north = entry.Optional("latitude")?.Number(NumberRule.Between(-90, 90)) ?? global?.Site?.Latitude;
        double? east = entry.Optional("longitude")?.Number(NumberRule.Between(-180, 180)) ?? global?.Site?.Longitude;
        if (global is null || time is null)
        {
            return null;
        }

        if ((north, east) is ({ } latitude, { } longitude))
        {
            return new Site(latitude, longitude);
        }

        entry.Error(
            $"The series {Wording.Quote(global.Name)} does not say where it was recorded.",
            "Add 'latitude' and 'longitude', in degrees north and east.");
        return null;
    }

    private NamedSeries OnPlane(
        string name, Value source, PvModel model, NamedSeries global, NamedSeries? diffuse, NamedSeries? outdoor) =>
        Derived(name, [global, diffuse, outdoor], () =>
        {
            TimeGrid steps = time ?? throw new InvalidOperationException("A scenario with errors has no values.");
            var weather =
                new SolarWeather(global[0].Values, diffuse?[0].Values, outdoor?[0].Values, global.Source?.Step ?? steps.Step)
                {
                    Beat = global.Source?.Beat,
                };
            if (model.ShareAtNight(weather, steps) is > PlausibleShareAtNight and var share)
            {
                source.Warn(
                    $"Of the light in {Wording.Quote(global.Name)}, {100 * share:0.#} % comes while the sun is down.",
                    "Check that series' zone and stamps, and the latitude and longitude.");
            }

            return model.OutputKw(weather, steps);
        });
}
