using CellSim.Input.Diagnostics;
using CellSim.Input.Series.Cells;
using CellSim.Input.Series.Columns;
using CellSim.Input.Times;
using NodaTime;

namespace CellSim.Input.Series.Stamps;

/// <summary>A row at its instant. Times are ticks from 1970 in UTC.</summary>
/// <param name="At">The stamp.</param>
/// <param name="Until">The end of the interval, if the file states one that lies after the stamp.</param>
/// <param name="Value">As the file has it; NaN if missing.</param>
/// <param name="Line">Where it stands.</param>
internal readonly record struct Sample(long At, long? Until, double Value, int Line)
{
    // A nullable field would take twice the space, in every row of every column.
    private readonly long _until = Until ?? long.MinValue;

    public long? Until { get => _until == long.MinValue ? null : _until; init => _until = value ?? long.MinValue; }
}

/// <summary>A column of a table, with one number per row in its unit; NaN where it is missing.</summary>
internal sealed record ValueColumn(int Index, double[] Numbers, Unit Unit);

/// <summary>A column's rows in the order of time, each at its own instant.</summary>
/// <param name="Samples">At least one.</param>
/// <param name="Mark">Which end of its interval a stamp is.</param>
/// <param name="Zone">That of the stamps.</param>
internal sealed record Timeline(List<Sample> Samples, StampMark Mark, DateTimeZone Zone)
{
    private const long Hour = TimeSpan.TicksPerHour;

    /// <param name="layout">The table.</param>
    /// <param name="columns">Null if it has no stamps.</param>
    /// <param name="column">The column to read.</param>
    /// <param name="reading">Has the options, and takes the warnings.</param>
    public static Timeline Read(TableLayout layout, TimeColumns? columns, ValueColumn column, Reading reading)
    {
        double[] values = column.Numbers;
        SeriesOptions options = reading.Options;
        if (columns is null)
        {
            return WithoutStamps(layout, values, reading);
        }

        if (options.Start is not null)
        {
            throw reading.Refusal(0, "It has stamps of its own, so a start can't be given.", "Leave the start out.");
        }

        // Values play a part only where the first row has none, and in rows that have no instant or are out of order.
        Placed PlaceRows(Reading own) => PlaceInTime(layout, columns, column, own);
        object key = (nameof(Timeline), columns.Key, options.DateOrder, options.Stamps, options.Zone, options.HomeZone);
        Placed placed = double.IsNaN(values[0]) || double.IsNaN(values[^1])
            ? PlaceRows(reading)
            : layout.Shared.Once(key, reading, PlaceRows, fitsOthers: done => done.FitsAnyColumn);
        var samples = new List<Sample>(placed.Rows.Length);
        foreach (ref readonly RowTime time in placed.Rows.AsSpan())
        {
            samples.Add(new Sample(time.At, placed.Ends?[time.Row], values[time.Row], layout.Rows[time.Row].Line));
        }

        return new Timeline(samples, placed.Mark, placed.Zone);
    }

    private static Placed PlaceInTime(TableLayout layout, TimeColumns columns, ValueColumn column, Reading reading)
    {
        (double[] values, SeriesOptions options) = (column.Numbers, reading.Options);
        (int Line, string Text) Source(int row) =>
            (layout.Rows[row].Line, Wording.Quote(string.Join(' ', columns.Used.Select(column => layout.Rows[row][column]))));
        InputException NoTime(int row) => reading.Refusal(
            Source(row).Line,
            $"{Source(row).Text} is no time from 1900 to 2200, in the form of the other rows.",
            "Correct it; 2019-01-01T00:00+01:00 is always understood.");

        var stamps = new StampRange[layout.Rows.Length];
        for (int row = 0; row < stamps.Length; row++)
        {
            stamps[row] = columns.Read(layout.Rows[row]) ?? throw NoTime(row);
        }

        DateOrder order = DateOrders.Settle(stamps, Source, reading);
        long LocalOf(int row) => stamps[row].Start.In(order).LocalTicks ?? throw NoTime(row);
        bool haveOffsets = Array.TrueForAll(stamps, stamp => stamp.Start.OffsetMinutes is not null);
        long Rank(int row) => LocalOf(row) - (haveOffsets ? TimeSpan.TicksPerMinute * stamps[row].Start.OffsetMinutes ?? 0 : 0);
        bool isReversed = MostlyFalls(stamps.Length, Rank);
        int[] rising = [.. Enumerable.Range(0, stamps.Length).Select(count => isReversed ? stamps.Length - 1 - count : count)];
        StampMarks.MoveClosingMidnights(stamps, rising);
        bool haveEnds = Array.Exists(stamps, stamp => stamp.End is not null);
        StampMark? given = haveEnds ? StampMark.Start : options.Stamps;
        StampMark mark = given ?? StampMarks.Detect(stamps, columns, reading);
        if (given is null && mark == StampMark.Start && column.Unit.Quantity == Quantity.Power && options.IsCounter != true
            && StampMarks.OpensWithEmptyRow(layout, stamps, values, rising, reading))
        {
            (mark, rising) = (StampMark.End, rising[1..]);
        }

        DateTimeZone zone = SettleZone(layout, columns, haveOffsets, reading);
        reading.Note((haveOffsets ? "Stamps carry their offset" : $"Stamps are taken to be in {zone.Id}")
            + $", and mark the {EnumWords.Of(mark)} of their interval.{(isReversed ? " The newest row comes first." : "")}");
        var clock = new LocalClock(zone, Source, reading);
        var times = new RowTime[rising.Length];
        for (int index = 0; index < times.Length; index++)
        {
            times[index] = clock.Read(rising[index], LocalOf(rising[index]), stamps[rising[index]].Start.OffsetMinutes, mark);
        }

        var longTable = new LongTable(layout, [column.Index, .. columns.All], reading);
        RowTime[] existing = Array.TrueForAll(times, time => time.Meanings is not null)
            ? times
            : Array.FindAll(times, time => time.Meanings is not null);
        RowTime[]? asWritten = RowOrder.AsWritten(existing);
        RowTime[] ordered = asWritten ?? Sort(existing, longTable, zone, Source, reading);
        longTable.WarnOfMixedSources(ordered);
        clock.Check(
            ordered,
            existing == times ? [] : Array.FindAll(times, time => time.Meanings is null && !double.IsNaN(values[time.Row])));
        long?[]? ends = haveEnds ? new long?[stamps.Length] : null;
        foreach (RowTime time in haveEnds ? ordered : [])
        {
            ends?[time.Row] = EndOf(stamps[time.Row], order, time.At, zone);
        }

        return new Placed(ordered, ends, mark, zone, FitsAnyColumn: asWritten is not null && existing == times);
    }

    private static bool MostlyFalls(int rows, Func<int, long> rankOf)
    {
        (int balance, long before) = (0, rankOf(0));
        for (int row = 1; row < rows; row++)
        {
            long rank = rankOf(row);
            (balance, before) = (balance + Math.Sign(rank - before), rank);
        }

        return balance < 0;
    }

    private static DateTimeZone SettleZone(TableLayout layout, TimeColumns columns, bool haveOffsets, Reading reading)
    {
        DateTimeZone? named = reading.Options.Zone ?? columns.Zone;
        DateTimeZone zone = named ?? reading.Options.HomeZone;
        if (!haveOffsets && named is null && zone != DateTimeZone.Utc && TimeColumns.UtcTitleLine(layout) is { } title)
        {
            reading.Warn(
                title,
                $"This title speaks of UTC, but the stamps are taken to be in {zone.Id}.",
                $"Settle it with {reading.Setting("zone", "UTC")} or {reading.Setting("zone", zone.Id)}.");
        }

        return zone;
    }

    /// <summary>For rows that are out of order. They must be one series, with each time once.</summary>
    private static RowTime[] Sort(
        RowTime[] written, LongTable longTable, DateTimeZone zone, Func<int, (int Line, string Text)> source, Reading reading)
    {
        RowTime[] ordered = RowOrder.Sorted(written);
        longTable.RefuseSharedTimes(ordered);
        longTable.RefuseOverlappingBlocks(written, ordered);
        foreach ((RowTime first, RowTime repeat) in ordered.Zip(ordered.Skip(1)).Where(pair => pair.First.At == pair.Second.At))
        {
            throw reading.Refusal(
                source(repeat.Row).Line,
                $"{source(repeat.Row).Text} repeats the time of line {source(first.Row).Line}.",
                "Give each time one row."
                + (!repeat.HasOffset && zone.MinOffset == zone.MaxOffset
                    ? $" If the clocks went back here, give the stamps' zone, such as {reading.Setting("zone", "Europe/Berlin")}."
                    : ""));
        }

        int misplaced = written.Zip(ordered).FirstOrDefault(pair => pair.First.Row != pair.Second.Row).Second.Row;
        reading.Warn(
            source(misplaced).Line,
            $"{source(misplaced).Text} is out of order, so the rows are sorted by time.",
            "Check that no date is mistyped.");
        return ordered;
    }

    /// <summary>Around a clock change files write ends in several ways, so a short interval counts by its length alone.</summary>
    private static long? EndOf(StampRange range, DateOrder order, long at, DateTimeZone zone)
    {
        if (range.End is not { } end)
        {
            return null;
        }

        Stamp start = range.Start.In(order);
        long? length = end.HasDate
            ? end.In(order).LocalTicks - start.LocalTicks
            : end.Clock - (start.Clock ?? 0) + (end.Clock == 0 ? TimeSpan.TicksPerDay : 0);
        if (start.Clock is null && end.Clock is null && length >= 0)
        {
            // A range of dates may include its last day or not.
            return null;
        }

        length -= TimeSpan.TicksPerMinute * (end.OffsetMinutes - start.OffsetMinutes ?? 0);
        long InZone(long local) => zone.AtLeniently(LocalClock.ToLocal(local)).ToInstant().ToUnixTimeTicks();
        return length is not > 0 ? null
            : length < 2 * Hour || start.OffsetMinutes is not null ? at + length
            : Math.Max(at + Hour, InZone(start.LocalTicks!.Value + length.Value));
    }

    private static Timeline WithoutStamps(TableLayout layout, double[] values, Reading reading)
    {
        if (reading.Options is not { Start: { } start, Interval: { } interval })
        {
            throw reading.Refusal(
                layout.Rows[0].Line,
                $"No column holds dates; the first row starts with {Wording.Quote(layout.Rows[0][0].ToString())}.",
                "Write them like 2019-01-01T00:00+01:00. For a file without stamps, give "
                + $"{reading.Setting("start", "2019-01-01")} and {reading.Setting("step", "1h")}.");
        }

        if (interval.TotalDays * values.Length > 300 * 365)
        {
            throw reading.Refusal(0, $"Its rows of {DurationText.Format(interval)} would span centuries.", "Check the step.");
        }

        int skip =
            Enumerable.Range(1, values.Length - 1).FirstOrDefault(row => layout.Rows[row].Line > layout.Rows[row - 1].Line + 1);
        if (skip > 0)
        {
            reading.Warn(
                layout.Rows[skip].Line - 1,
                "Lines without a value, like this one, take no time, so the values below them move up.",
                "Write NaN where a value is missing.");
        }

        long first = start.ToUnixTimeTicks(), step = interval.BclCompatibleTicks;
        long StartOf(int row) => first + (row * step);
        reading.Note($"It has no stamps; the first row starts at {reading.Time(first)}.");
        return new Timeline(
            [.. layout.Rows.Select((row, at) => new Sample(StartOf(at), StartOf(at + 1), values[at], row.Line))],
            StampMark.Start,
            reading.Options.Zone ?? reading.Options.HomeZone);
    }

    /// <summary>A table's rows in the order of time and, if it states any, their ends by their index.</summary>
    private sealed record Placed(RowTime[] Rows, long?[]? Ends, StampMark Mark, DateTimeZone Zone, bool FitsAnyColumn);
}
