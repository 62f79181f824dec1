using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>One home's hot water: many short draws, and showers and baths that crowd into the morning and the evening.</summary>
internal static class HotWaterProfile
{
    private const double SeasonalSwing = 0.1;

    /// <summary>The sizes are those of the EU's tapping cycles (regulation 812/2013).</summary>
    private static readonly (double Kwh, double PerDay)[] Draws = [(0.105, 18), (0.525, 2), (1.4, 2.2), (3.605, 0.2)];

    /// <summary>Weights that add up to about 24.</summary>
    private static ReadOnlySpan<double> UseByHour =>
    [
        0.2, 0.1, 0.05, 0.05, 0.1, 0.6, 2.4, 3.2, 1.8, 1.1, 0.9, 0.8,
        1.1, 1.0, 0.6, 0.6, 0.7, 1.0, 1.4, 1.7, 1.7, 1.5, 1.0, 0.4,
    ];

    /// <summary>In kW per 1,000 kWh of heat a year. At a scale of 2.5, the draws have their natural size.</summary>
    /// <param name="year">The year to fill.</param>
    /// <param name="traits">Draws what stays the same from year to year.</param>
    /// <param name="chance">Draws the rest.</param>
    public static double[] Generate(CalendarYear year, SeededRandom traits, SeededRandom chance)
    {
        double habitHours = traits.Between(-1, 1);
        double[] power = new double[year.Count];
        for (int step = 0; step < power.Length; step++)
        {
            double hour = year.ClockHour[step] - habitHours - (year.IsWeekend[step] ? 1.25 : 0);
            double weight = CalendarYear.AtHour(UseByHour, hour) * (1 + (SeasonalSwing * CalendarYear.Season(step, 45)));
            foreach ((double kwh, double perDay) in Draws)
            {
                power[step] += chance.Next() < weight * perDay / CalendarYear.StepsPerDay ? kwh : 0;
            }
        }

        return CalendarYear.PerThousandKwh(power);
    }
}
