using NodaTime;

namespace CellSim.Input.Series.Tracks;

/// <summary>Lays one year of a file on any other.</summary>
/// <param name="year">The file's year.</param>
/// <param name="alignment">By date in standard time, which keeps the sun; or by weekday and clock, which keeps habits.</param>
/// <param name="zone">The file's zone for a date, and the homes' for a weekday.</param>
/// <param name="covers">Whether the file has the step that starts at a time.</param>
internal sealed class YearMapping(int year, YearAlignment alignment, DateTimeZone zone, Func<long, bool> covers)
{
    private readonly DateTimeZone _zone = alignment == YearAlignment.Weekday
        ? zone
        : DateTimeZone.ForOffset(zone.GetZoneInterval(Instant.FromUtc(year, 1, 1, 0, 0)).StandardOffset);

    /// <summary>Where the step that starts at a time lies in the file. Both are ticks from 1970.</summary>
    public long SourceOf(long time)
    {
        LocalDateTime target = Instant.FromUnixTimeTicks(time).InZone(_zone).LocalDateTime;
        long At(LocalDate date) => _zone.AtLeniently(date + target.TimeOfDay).ToInstant().ToUnixTimeTicks();

        // Twelve months need not start in January, so what the year lacks is looked for in the next and the last.
        long? first = null;
        foreach (int candidate in (ReadOnlySpan<int>)[year, year + 1, year - 1])
        {
            // 29 February becomes the 28th in a year without it.
            LocalDate date = target.Date.PlusYears(candidate - target.Year);
            int shift = alignment == YearAlignment.Date ? 0 : ((target.DayOfWeek - date.DayOfWeek + 10) % 7) - 3;
            long nearest = At(date.PlusDays(shift)), inward = At(date.PlusDays(shift - (7 * Math.Sign(shift))));
            if (covers(nearest) || covers(inward))
            {
                return covers(nearest) ? nearest : inward;
            }

            first ??= nearest;
        }

        return first ?? time;
    }
}
