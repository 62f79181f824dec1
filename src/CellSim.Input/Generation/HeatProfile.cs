using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>The heat demand of one building: space heating that trails the outdoor temperature, and hot water.</summary>
internal static class HeatProfile
{
    private static ReadOnlySpan<double> HeatingByHour =>
    [
        0.92, 0.91, 0.90, 0.92, 0.94, 0.99, 1.08, 1.10, 1.08, 1.08, 1.05, 1.01,
        0.97, 0.96, 0.96, 0.98, 1.00, 1.03, 1.05, 1.04, 1.02, 0.98, 0.95, 0.94,
    ];

    private static ReadOnlySpan<double> HotWaterByHour =>
    [
        0.5, 0.4, 0.4, 0.4, 0.5, 0.9, 1.7, 1.9, 1.5, 1.2, 1.0, 0.9,
        0.9, 0.9, 0.8, 0.8, 0.9, 1.1, 1.4, 1.5, 1.4, 1.2, 1.0, 0.8,
    ];

    /// <summary>In kW per 1,000 kWh of heat a year.</summary>
    /// <param name="year">The year to fill.</param>
    /// <param name="weather">Its weather.</param>
    /// <param name="traits">Draws what stays the same from year to year.</param>
    /// <param name="chance">Draws the rest.</param>
    public static double[] Generate(CalendarYear year, Weather weather, SeededRandom traits, SeededRandom chance)
    {
        double heatingLimitC = traits.Between(15, 17.5);
        double followed = CalendarYear.StepHours / traits.Between(10, 30);
        double hotWaterShare = traits.Between(0.1, 0.18);
        double habitHours = traits.Between(-1, 1);
        var use = new Drift(chance, memoryHours: 1);
        double[] heating = new double[year.Count], hotWater = new double[year.Count];
        double feltC = weather.TemperatureC[0];
        for (int step = 0; step < year.Count; step++)
        {
            double hour = year.ClockHour[step] - habitHours, noise = use.Next();
            feltC += followed * (weather.TemperatureC[step] - feltC);
            heating[step] = Math.Pow(Math.Max(0, heatingLimitC - feltC), 1.3)
                * CalendarYear.AtHour(HeatingByHour, hour) * Math.Exp(0.06 * noise);
            hotWater[step] = CalendarYear.AtHour(HotWaterByHour, hour) * Math.Exp(0.4 * noise);
        }

        return [.. CalendarYear.PerThousandKwh(heating).Zip(
            CalendarYear.PerThousandKwh(hotWater), (space, water) => double.Lerp(space, water, hotWaterShare))];
    }
}
