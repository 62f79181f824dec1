using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>
/// The demands of a hospital, in kW per 1,000 kWh a year: high base loads, shaped as Berg et al. describe theirs.
/// </summary>
internal static class HospitalProfile
{
    /// <summary>How busy the wards, theatres and kitchen are, from 0 to 1.</summary>
    private static ReadOnlySpan<double> BusyByHour =>
    [
        0, 0, 0, 0, 0, 0.1, 0.35, 0.7, 0.95, 1, 1, 1, 0.95, 0.85, 0.7, 0.55, 0.4, 0.3, 0.2, 0.15, 0.1, 0.05, 0, 0,
    ];

    /// <summary>Without the chillers.</summary>
    public static double[] Load(CalendarYear year, SeededRandom chance) =>
        Shape(year, chance, 0.03, (_, busy) => 1 + (0.5 * busy));

    public static double[] Heat(CalendarYear year, Weather weather, SeededRandom chance)
    {
        double[] feltC = Felt(weather, lagHours: 12);
        return Shape(year, chance, 0.05, (step, busy) => 1 + (0.12 * busy) + (0.075 * Math.Max(0, 15 - feltC[step])));
    }

    public static double[] Cooling(CalendarYear year, Weather weather, SeededRandom chance)
    {
        double[] feltC = Felt(weather, lagHours: 2);
        return Shape(year, chance, 0.05, (step, busy) => 1 + (0.3 * busy) + (0.16 * Math.Max(0, feltC[step] - 12)));
    }

    private static double[] Felt(Weather weather, double lagHours)
    {
        double feltC = weather.TemperatureC[0];
        return Array.ConvertAll(weather.TemperatureC, airC => feltC += CalendarYear.StepHours / lagHours * (airC - feltC));
    }

    private static double[] Shape(CalendarYear year, SeededRandom chance, double scatter, Func<int, double, double> demand)
    {
        var use = new Drift(chance, memoryHours: 2);
        return CalendarYear.PerThousandKwh([.. Enumerable.Range(0, year.Count).Select(step => Math.Exp(scatter * use.Next())
            * demand(step, CalendarYear.AtHour(BusyByHour, year.ClockHour[step]) * (year.IsWeekend[step] ? 0.35 : 1)))]);
    }
}
