using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>The load of one household: a base, and activity that follows its habits and comes in bursts.</summary>
internal static class LoadProfile
{
    private const double BaseLoad = 0.13;

    /// <summary>The fuses and the number of appliances bound a burst; in standard deviations.</summary>
    private const double LargestBurst = 2.1;

    private static readonly double[] Winter = CalendarYear.ByStep(step => CalendarYear.Season(step, 15));

    private static ReadOnlySpan<double> ActivityByHour =>
    [
        0.45, 0.27, 0.22, 0.20, 0.21, 0.33, 0.80, 1.05, 1.05, 1.05, 1.05, 1.10,
        1.15, 1.05, 1.05, 1.00, 1.00, 1.05, 1.20, 1.30, 1.30, 1.25, 1.05, 0.75,
    ];

    /// <summary>In kW per 1,000 kWh a year.</summary>
    /// <param name="year">The year to fill.</param>
    /// <param name="traits">Draws what stays the same from year to year.</param>
    /// <param name="chance">Draws the rest.</param>
    public static double[] Generate(CalendarYear year, SeededRandom traits, SeededRandom chance)
    {
        double habitHours = traits.Between(-1, 1);
        double winterExcess = traits.Between(0.3, 0.7);
        double workdayPresence = traits.Between(0.85, 1.25);
        double burstiness = traits.Between(0.55, 0.8);
        int holidayStart = CalendarYear.StepsPerDay * (170 + chance.Below(70));
        int holidayEnd = holidayStart + (CalendarYear.StepsPerDay * (4 + chance.Below(8)));
        var appliances = new Drift(chance, memoryHours: 0.8);
        var days = new Drift(chance, memoryHours: 30);
        double[] power = new double[year.Count];
        for (int step = 0; step < power.Length; step++)
        {
            bool weekend = year.IsWeekend[step];
            double hour = year.ClockHour[step] - habitHours - (weekend ? 0.75 : 0);
            double presence = step >= holidayStart && step < holidayEnd ? 0.05
                : !weekend && hour is > 8 and < 16.5 ? workdayPresence
                : 1;
            double burst = Math.Exp((burstiness * Math.Min(appliances.Next(), LargestBurst)) + (0.12 * days.Next()));
            double season = 1 + (winterExcess * Winter[step]);
            power[step] = BaseLoad + (presence * season * CalendarYear.AtHour(ActivityByHour, hour) * burst);
        }

        return CalendarYear.PerThousandKwh(power);
    }
}
