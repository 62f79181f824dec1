using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Assessment;

/// <summary>The area under a month's mean curve at a time of day, which is the mean of its days' areas.</summary>
/// <param name="Month">On the local calendar.</param>
/// <param name="Hour">On the local clock.</param>
/// <param name="Days">Those in the mean: not those on which every device has a gap in its horizon.</param>
/// <param name="UpKwh">Null without a day.</param>
/// <param name="DownKwh">Negative.</param>
internal sealed record MonthlyArea(YearMonth Month, int Hour, int Days, double? UpKwh, double? DownKwh);

/// <summary>The steps that hold 00, 06, 12 and 18 h of each local day.</summary>
internal sealed class AreaSamples
{
    private readonly ILookup<(YearMonth Month, int Hour), int> _byMonthAndHour;

    public AreaSamples(TimeGrid time)
    {
        LocalDate first = time.Start.InZone(time.Zone).Date, last = time.End.InZone(time.Zone).Date;
        (YearMonth Month, int Hour, int Step)[] samples = [..
            from day in new DateInterval(first, last)
            from hour in Hours
            let instant = day.At(new LocalTime(hour, 0)).InZoneLeniently(time.Zone).ToInstant()
            where instant >= time.Start && instant < time.End
            select (day.ToYearMonth(), hour, StepAt(time, instant))];
        Steps = [.. samples.Select(sample => sample.Step)];
        _byMonthAndHour = samples.Index().ToLookup(each => (each.Item.Month, each.Item.Hour), each => each.Index);
    }

    public static IReadOnlyList<int> Hours { get; } = [0, 6, 12, 18];

    /// <summary>Rising.</summary>
    public int[] Steps { get; }

    /// <summary>The step that holds an instant of the period.</summary>
    public static int StepAt(TimeGrid time, Instant instant) =>
        (int)((instant - time.Start).BclCompatibleTicks / time.Step.BclCompatibleTicks);

    public IReadOnlyList<MonthlyArea> MeansOf(Potential potential) => [..
        from samples in _byMonthAndHour
        orderby samples.Key
        let days = samples.Where(day => potential.DevicesCutShort[day] < Math.Max(1, potential.Devices)).ToArray()
        select new MonthlyArea(
            samples.Key.Month,
            samples.Key.Hour,
            days.Length,
            days.Average(day => (double?)potential.AreaKwh.Up[day]),
            days.Average(day => (double?)potential.AreaKwh.Down[day]))];
}
