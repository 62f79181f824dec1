using CellSim.Core.Randomness;
using CellSim.Core.Time;
using CellSim.Input.Sun;

namespace CellSim.Input.Generation;

/// <summary>
/// The output of one roof: a clear sky (Meinel's air-mass law) dimmed by the weather, on a plane of random tilt and
/// orientation at 51.5° north.
/// </summary>
internal static class PvProfile
{
    private const double SolarNoonHour = 12.2;
    private const double DegreesNorth = 51.5;
    private const double SolarConstant = 1353;
    private static readonly double Latitude = double.DegreesToRadians(DegreesNorth);
    private static readonly (SunDirection Sun, double Beam)[] ClearSky = CalendarYear.ByStep(ClearSkyAt);

    /// <summary>Where the generated sun stands right for the standard time of a run's zone.</summary>
    public static Site SiteIn(TimeGrid time) => new(
        DegreesNorth, 15 * ((time.Zone.GetZoneInterval(time.Start).StandardOffset.Seconds / 3600.0) + 12 - SolarNoonHour));

    /// <summary>The same sky on the horizontal, in W/m².</summary>
    public static double[] GlobalIrradiance(Weather weather) =>
        Array.ConvertAll(OnPlane(weather, new Plane(0, 0)), share => SolarConstant * share);

    /// <summary>In kW per 1,000 kWh a year.</summary>
    /// <param name="weather">The year's weather.</param>
    /// <param name="traits">Draws what stays the same from year to year.</param>
    public static double[] Generate(Weather weather, SeededRandom traits) =>
        CalendarYear.PerThousandKwh(OnPlane(weather, new Plane(traits.Between(20, 45), traits.Between(-50, 50))));

    /// <summary>As a share of the sun's beam above the air.</summary>
    private static double[] OnPlane(Weather weather, Plane roof)
    {
        double[] power = new double[weather.Sunshine.Length];
        for (int step = 0; step < power.Length; step++)
        {
            (SunDirection sun, double beam) = ClearSky[step];
            if (sun.Up > 0)
            {
                double sunshine = weather.Sunshine[step];
                double diffuse = beam * (0.05 + (sun.Up * (0.15 - (0.1 * sunshine))));
                power[step] = (sunshine * beam * roof.Facing(sun)) + (diffuse * roof.SkyShare);
            }
        }

        return power;
    }

    private static (SunDirection Sun, double Beam) ClearSkyAt(int step)
    {
        var sun = SunDirection.At(
            Latitude,
            double.DegreesToRadians(23.45 * CalendarYear.Season(step, 171)),
            Math.Tau * (CalendarYear.StandardHour(step) - SolarNoonHour) / 24);
        return (sun, sun.Up > 0 ? Math.Pow(0.7, Math.Pow(1 / sun.Up, 0.678)) : 0);
    }
}
