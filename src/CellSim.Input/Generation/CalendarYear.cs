using NodaTime;

namespace CellSim.Input.Generation;

/// <summary>The quarter hours of one calendar year in a zone, as generated profiles need them.</summary>
internal sealed class CalendarYear
{
    public const double StepHours = 0.25;
    public const int StepsPerDay = 96;

    /// <summary>A leap year, and a day for any change of its zone's clocks.</summary>
    private const int MostSteps = 367 * StepsPerDay;

    private static CalendarYear? _latest;

    private readonly DateTimeZone _zone;

    public CalendarYear(int year, DateTimeZone zone)
    {
        (Year, _zone) = (year, zone);
        Start = zone.AtStartOfDay(new LocalDate(year, 1, 1)).ToInstant();
        Count = (int)((zone.AtStartOfDay(new LocalDate(year + 1, 1, 1)).ToInstant() - Start) / Step);
        ClockHour = new double[Count];
        IsWeekend = new bool[Count];
        for (int step = 0; step < Count; step++)
        {
            LocalDateTime middle = (Start + (Step * (step + 0.5))).InZone(zone).LocalDateTime;
            ClockHour[step] = middle.TickOfDay / (double)NodaConstants.TicksPerHour;
            IsWeekend[step] = middle.DayOfWeek >= IsoDayOfWeek.Saturday;
        }
    }

    public static Duration Step { get; } = Duration.FromHours(StepHours);

    public int Year { get; }

    public Instant Start { get; }

    public int Count { get; }

    /// <summary>What the clocks show in the middle of each step, with summer time. Habits follow this.</summary>
    public double[] ClockHour { get; }

    public bool[] IsWeekend { get; }

    /// <summary>The same object as the last time if it fits, as it does for one seed after another.</summary>
    public static CalendarYear Of(int year, DateTimeZone zone) =>
        _latest is { } latest && latest.Year == year && latest._zone == zone ? latest : _latest = new CalendarYear(year, zone);

    /// <summary>A table of what is the same in every year, and so for every seed.</summary>
    public static T[] ByStep<T>(Func<int, T> valueAt) => [.. Enumerable.Range(0, MostSteps).Select(valueAt)];

    /// <summary>The hour in the middle of a step, without summer time. The sun follows this.</summary>
    public static double StandardHour(int step) => ((step % StepsPerDay) + 0.5) * StepHours;

    /// <summary>A cosine over the year that is 1 on the given day, counted from 0, and −1 half a year later.</summary>
    public static double Season(int step, double peakDay) =>
        Math.Cos(Math.Tau * (((double)step / StepsPerDay) - peakDay) / 365.25);

    /// <summary>Reads a table of 24 hourly means, straight between their middles and around midnight.</summary>
    public static double AtHour(ReadOnlySpan<double> hourly, double hour)
    {
        double position = (hour + 47.5) % 24;
        int before = (int)position;
        return hourly[before] + ((position - before) * (hourly[(before + 1) % 24] - hourly[before]));
    }

    /// <summary>Scales a year of power in place, so that it sums to 1,000 kWh.</summary>
    public static double[] PerThousandKwh(double[] power)
    {
        double factor = 1000 / (StepHours * power.Sum());
        for (int step = 0; step < power.Length; step++)
        {
            power[step] *= factor;
        }

        return power;
    }
}
