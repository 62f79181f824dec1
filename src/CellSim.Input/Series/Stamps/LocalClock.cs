using CellSim.Input.Diagnostics;
using NodaTime;
using NodaTime.TimeZones;

namespace CellSim.Input.Series.Stamps;

/// <summary>Follows rising stamps through the clock changes, and refuses those that contradict their zone.</summary>
internal sealed class LocalClock(DateTimeZone zone, StampMark mark, Reading reading)
{
    private const long Hour = TimeSpan.TicksPerHour;

    private (long At, long Local, int Row, bool HadOffset)? _last;
    private long _lastStep = Hour;
    private int? _unrepeatedHourRow;
    private bool _hasSkippedAnHour;

    private string OtherZone =>
        $"If the stamps ignore summer time, give their zone, such as {reading.Setting("zone", "UTC")} or "
        + $"{reading.Setting("zone", "\"+01:00\"")}.";

    public static LocalDateTime ToLocal(long ticks) => LocalDateTime.FromDateTime(DateTime.UnixEpoch.AddTicks(ticks));

    /// <summary>The next row's instant; null for an empty row that stands in for the hour that the clocks skip.</summary>
    /// <param name="local">What the clocks show, in ticks from 1970.</param>
    /// <param name="offsetMinutes">The stamp's own offset.</param>
    /// <param name="isEmpty">The row has no value.</param>
    /// <param name="row">Its index.</param>
    /// <param name="source">The line and text of a row, for messages.</param>
    public long? Next(long local, int? offsetMinutes, bool isEmpty, int row, Func<int, (int Line, string Text)> source)
    {
        long? at = local - (offsetMinutes * TimeSpan.TicksPerMinute) ?? InZone(local);
        if (at is null)
        {
            return isEmpty ? null : throw reading.Refusal(
                source(row).Line, $"{source(row).Text} does not exist in {zone.Id}, where the clocks skip that hour.", OtherZone);
        }

        if (_last is var (lastAt, lastLocal, lastRow, hadOffset))
        {
            if (at <= lastAt)
            {
                bool mayBeClockChange = offsetMinutes is null && lastLocal - local < Hour;
                throw OutOfOrder(source(row), at == lastAt, source(lastRow).Line, mayBeClockChange);
            }

            long step = at.Value - lastAt, shown = local - lastLocal;
            _hasSkippedAnHour |= step < shown;
            if (offsetMinutes is null && !hadOffset && step > shown && shown > 0 && shown <= Hour && shown <= 1.5 * _lastStep)
            {
                _unrepeatedHourRow ??= row;
            }

            _lastStep = step;
        }

        _last = (at.Value, local, row, offsetMinutes is not null);
        return at;
    }

    /// <summary>Without the repeated hour, and with nothing else to show local time, the zone is in doubt.</summary>
    public void Finish(Func<int, (int Line, string Text)> source)
    {
        if (_unrepeatedHourRow is { } row && !_hasSkippedAnHour
            && reading.Options is { Zone: null } or { Gaps: GapPolicy.Refuse })
        {
            throw reading.Refusal(
                source(row).Line,
                $"The clocks in {zone.Id} repeat the hour before {source(row).Text}, and the file does not.",
                $"{OtherZone} If the hour is just missing, confirm that with {reading.Setting("zone", zone.Id)} and "
                + $"{reading.Setting("gaps", "interpolate")}.");
        }
    }

    /// <summary>
    /// The earliest reading that lies after the last row. An end may be written by the clock that ran up to it.
    /// </summary>
    private long? InZone(long local)
    {
        long? found = null;
        for (int before = mark == StampMark.End ? 1 : 0; before >= 0; before--)
        {
            ZoneLocalMapping mapping = zone.MapLocal(ToLocal(local - before));
            for (int index = 0; index < mapping.Count; index++)
            {
                long at = local - (index == 0 ? mapping.EarlyInterval : mapping.LateInterval).WallOffset.Ticks;
                found = found is null || found <= _last?.At ? at : found;
            }
        }

        return found;
    }

    private InputException OutOfOrder((int Line, string Text) stamp, bool isRepeat, int lastLine, bool mayBeClockChange) =>
        reading.Refusal(
            stamp.Line,
            $"{stamp.Text} {(isRepeat ? "repeats" : "is out of order with")} the time of line {lastLine}.",
            "Give each time one row, in order."
            + (mayBeClockChange && zone.MinOffset == zone.MaxOffset
                ? $" If the clocks went back here, give the stamps' zone, such as {reading.Setting("zone", "Europe/Berlin")}."
                : ""));
}
