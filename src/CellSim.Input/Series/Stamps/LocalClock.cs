using System.Runtime.InteropServices;
using NodaTime;
using NodaTime.TimeZones;

namespace CellSim.Input.Series.Stamps;

/// <summary>
/// The instants that a stamp can mean, in ticks from 1970. They differ only in the hour that the clocks repeat.
/// </summary>
internal readonly record struct Instants(long Early, long Late);

/// <summary>A row's stamp on its way to an instant.</summary>
/// <param name="Row">Its index in the table.</param>
/// <param name="Local">What the clocks show, in ticks from 1970.</param>
/// <param name="HasOffset">Whether it carries its own offset.</param>
/// <param name="Meanings">Null in the hour that the clocks skip.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct RowTime(int Row, long Local, bool HasOffset, Instants? Meanings)
{
    private readonly Instants _meanings = Meanings ?? default;
    private readonly bool _exists = Meanings is not null;

    public Instants? Meanings => _exists ? _meanings : null;

    /// <summary>Set once the rows have been put in order.</summary>
    public long At { get; init; }
}

/// <summary>Reads local times in a zone, and refuses a file whose clock changes contradict that zone.</summary>
/// <param name="zone">That of the stamps without an offset.</param>
/// <param name="source">The line and text of a row, for messages.</param>
/// <param name="reading">Takes the warnings.</param>
internal sealed class LocalClock(DateTimeZone zone, Func<int, (int Line, string Text)> source, Reading reading)
{
    private const long Hour = TimeSpan.TicksPerHour;

    /// <summary>
    /// Local times around the last one read that have one meaning, with their offset. It spares asking the zone.
    /// </summary>
    private (long From, long To, long Offset) _steady;

    public static LocalDateTime ToLocal(long ticks) => LocalDateTime.FromDateTime(DateTime.UnixEpoch.AddTicks(ticks));

    /// <summary>The end of an interval may also be written by the clock that ran up to it.</summary>
    public RowTime Read(int row, long local, int? offsetMinutes, StampMark mark)
    {
        if (local - (offsetMinutes * TimeSpan.TicksPerMinute) is { } exact)
        {
            return new RowTime(row, local, HasOffset: true, new Instants(exact, exact));
        }

        if (local > _steady.From && local < _steady.To)
        {
            return new RowTime(row, local, HasOffset: false, new Instants(local - _steady.Offset, local - _steady.Offset));
        }

        Instants? found = null;
        for (int before = mark == StampMark.End ? 1 : 0; before >= 0; before--)
        {
            ZoneLocalMapping mapping = zone.MapLocal(ToLocal(local - before));
            if (mapping.Count > 0)
            {
                long early = local - mapping.EarlyInterval.WallOffset.Ticks, late = local - mapping.LateInterval.WallOffset.Ticks;
                found = new Instants(found?.Early ?? early, late);
                _steady = SteadyPartOf(mapping.LateInterval);
            }
        }

        return new RowTime(row, local, HasOffset: false, found);
    }

    /// <summary>Checks that the file skips and repeats the hours that its zone does.</summary>
    /// <param name="ordered">The rows that have an instant, in its order.</param>
    /// <param name="nonexistent">The rows that hold a value in a skipped hour.</param>
    public void Check(RowTime[] ordered, RowTime[] nonexistent)
    {
        bool repeatsAnHour = nonexistent.Length > 0 && ordered.Any(time => time.At != time.Meanings?.Early);
        foreach (RowTime time in nonexistent.Where(time => !repeatsAnHour && !IsStray(time, ordered, nonexistent)))
        {
            throw reading.Refusal(
                source(time.Row).Line,
                $"{source(time.Row).Text} does not exist in {zone.Id}, where the clocks skip that hour.",
                $"{OtherZone(time)} If they do follow summer time, remove that hour's rows.");
        }

        if (nonexistent is [var first, ..])
        {
            reading.Warn(
                source(first.Row).Line,
                $"{source(first.Row).Text} does not exist in {zone.Id}, where the clocks skip that hour, so the row is left out"
                + (nonexistent.Length > 1 ? $", and {nonexistent.Length - 1:N0} more like it." : "."),
                "Check the zone.");
        }

        RequireRepeatedHour(ordered);
    }

    /// <summary>No clock is set by more than a day, and no offset reaches one.</summary>
    private static (long From, long To, long Offset) SteadyPartOf(ZoneInterval interval) => (
        interval.HasStart ? interval.Start.ToUnixTimeTicks() + (48 * Hour) : long.MinValue,
        interval.HasEnd ? interval.End.ToUnixTimeTicks() - (48 * Hour) : long.MaxValue,
        interval.WallOffset.Ticks);

    /// <summary>
    /// A file that ignores summer time fills the skipped hour. One row there, of several that would fit, does not.
    /// </summary>
    private static bool IsStray(RowTime time, RowTime[] ordered, RowTime[] nonexistent)
    {
        int next = Array.FindIndex(ordered, each => each.Local > time.Local);
        return next > 1 && ordered[next].At - ordered[next - 2].At <= Hour
            && nonexistent.Count(other => Math.Abs(other.Local - time.Local) <= Hour) == 1;
    }

    /// <summary>Without the repeated hour, and with nothing else to show local time, the zone is in doubt.</summary>
    private void RequireRepeatedHour(RowTime[] ordered)
    {
        RowTime? unrepeated = null;
        long lastStep = Hour;
        for (int index = 1; index < ordered.Length; index++)
        {
            ref readonly RowTime before = ref ordered[index - 1], time = ref ordered[index];
            long step = time.At - before.At, shown = time.Local - before.Local;
            if (step < shown)
            {
                return;
            }

            if (!time.HasOffset && !before.HasOffset && step > shown && shown > 0 && shown <= Hour && shown <= 1.5 * lastStep)
            {
                unrepeated ??= time;
            }

            lastStep = step;
        }

        if (unrepeated is { } after && reading.Options is { Zone: null } or { Gaps: GapPolicy.Refuse })
        {
            throw reading.Refusal(
                source(after.Row).Line,
                $"The clocks in {zone.Id} repeat the hour before {source(after.Row).Text}, and the file does not.",
                $"{OtherZone(after)} If the hour is just missing, confirm that with {reading.Setting("zone", zone.Id)} and "
                + $"{reading.Setting("gaps", "interpolate")}.");
        }
    }

    private string OtherZone(RowTime time)
    {
        Offset standard = zone.GetZoneInterval(Instant.FromUnixTimeTicks(time.Local)).StandardOffset;
        return $"If the stamps ignore summer time, give their zone, such as {reading.Setting("zone", "UTC")}"
            + (standard == Offset.Zero ? "." : $" or {reading.Setting("zone", $"\"{standard:m}\"")}.");
    }
}
