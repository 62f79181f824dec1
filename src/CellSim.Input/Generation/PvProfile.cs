using CellSim.Core.Randomness;
using CellSim.Input.Sun;

namespace CellSim.Input.Generation;

/// <summary>
/// The output of one roof: a clear sky (Meinel's air-mass law) dimmed by the weather, on a plane of random tilt and
/// orientation at 51.5° north.
/// </summary>
internal static class PvProfile
{
    private const double SolarNoonHour = 12.2;
    private static readonly double Latitude = double.DegreesToRadians(51.5);
    private static readonly (SunDirection Sun, double Beam)[] ClearSky = CalendarYear.ByStep(ClearSkyAt);

    /// <summary>In kW per 1,000 kWh a year.</summary>
    /// <param name="weather">The year's weather.</param>
    /// <param name="traits">Draws what stays the same from year to year.</param>
    public static double[] Generate(Weather weather, SeededRandom traits)
    {
        var roof = new Plane(traits.Between(20, 45), traits.Between(-50, 50));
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

        return CalendarYear.PerThousandKwh(power);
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
