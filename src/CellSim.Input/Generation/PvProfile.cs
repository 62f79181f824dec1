using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>
/// The output of one roof: a clear sky (Meinel's air-mass law) dimmed by the weather, on a plane of random tilt and
/// orientation at 51.5° north.
/// </summary>
internal static class PvProfile
{
    private const double SolarNoonHour = 12.2;
    private static readonly double Latitude = double.DegreesToRadians(51.5);

    /// <summary>In kW per 1,000 kWh a year.</summary>
    /// <param name="weather">The year's weather.</param>
    /// <param name="traits">Draws what stays the same from year to year.</param>
    public static double[] Generate(Weather weather, SeededRandom traits)
    {
        (double sinTilt, double cosTilt) = Math.SinCos(double.DegreesToRadians(traits.Between(20, 45)));
        (double sinWest, double cosWest) = Math.SinCos(double.DegreesToRadians(traits.Between(-50, 50)));
        (double sinLatitude, double cosLatitude) = Math.SinCos(Latitude);
        double[] power = new double[weather.Sunshine.Length];
        for (int step = 0; step < power.Length; step++)
        {
            (double sinDeclination, double cosDeclination) =
                Math.SinCos(double.DegreesToRadians(23.45 * CalendarYear.Season(step, 171)));
            (double sinHour, double cosHour) =
                Math.SinCos(Math.Tau * (CalendarYear.StandardHour(step) - SolarNoonHour) / 24);

            // The direction of the sun, as its parts upward, to the south and to the west.
            double up = (sinLatitude * sinDeclination) + (cosLatitude * cosDeclination * cosHour);
            double south = (sinLatitude * cosDeclination * cosHour) - (cosLatitude * sinDeclination);
            double west = cosDeclination * sinHour;
            if (up > 0)
            {
                double beam = Math.Pow(0.7, Math.Pow(1 / up, 0.678));
                double facing = Math.Max(0, (cosTilt * up) + (sinTilt * ((cosWest * south) + (sinWest * west))));
                double sunshine = weather.Sunshine[step];
                double diffuse = beam * (0.05 + (up * (0.15 - (0.1 * sunshine))));
                power[step] = (sunshine * beam * facing) + (diffuse * (1 + cosTilt) / 2);
            }
        }

        return CalendarYear.PerThousandKwh(power);
    }
}
