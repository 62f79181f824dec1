using CellSim.Input.Diagnostics;
using CellSim.Input.Series.Columns;
using CellSim.Input.Series.Stamps;
using CellSim.Input.Series.Tracks;
using NodaTime;

namespace CellSim.Input.Series.Import;

/// <summary>A column in its quantity's unit.</summary>
/// <param name="Header">Its name.</param>
/// <param name="Quantity">What it measures.</param>
/// <param name="Gaps">Holds its values.</param>
/// <param name="EvenStep">In ticks; null if the rows are unevenly spaced.</param>
/// <param name="Zone">That of its stamps.</param>
/// <param name="OwnShift">How much later than its stamps the file says that its values lie.</param>
internal sealed record SeriesColumn(
    string Header, Quantity Quantity, GapFilling Gaps, long? EvenStep, DateTimeZone Zone, Duration OwnShift)
{
    /// <summary>Finds the column's stamps, reads its numbers and their unit, and gives each the time that it lasts.</summary>
    /// <param name="whole">The file's table, or its tables side by side.</param>
    /// <param name="namedStamps">The column of stamps that the user chose.</param>
    /// <param name="column">The column of values.</param>
    /// <param name="isDown">Whether it holds magnitudes that are taken off another.</param>
    /// <param name="reading">Has the options, and takes the warnings.</param>
    public static SeriesColumn Read(TableLayout whole, int? namedStamps, int column, bool isDown, Reading reading)
    {
        string header = whole.NameOf(column);
        TableLayout layout = whole.TableAt(namedStamps ?? column, column);
        TimeColumns? time = layout.Shared.Once(
            (nameof(TimeColumns), namedStamps, reading.Options.Start is null),
            reading,
            own => Tuple.Create(TimeColumns.Find(layout, namedStamps, own))).Item1;
        CheckStamps(layout, time, column, reading);
        double[] numbers = NumberColumn.Read(layout, column, time?.All ?? [], reading);
        if (time is not null)
        {
            int[][] suspects = layout.Shared.Once((nameof(TotalRows), time.Key), reading, _ =>
                TotalRows.Suspects(layout, row => time.Read(row)?.Start.Clock is not null));
            int[] totals = TotalRows.FindByValue(suspects, numbers);
            numbers = TotalRows.Without(numbers, totals, layout.Rows, reading);
            layout = layout.With(TotalRows.Without(layout.Rows, totals, layout.Rows, reading));
        }

        numbers = isDown ? Magnitudes(numbers, layout, header, reading) : numbers;
        Unit unit = ColumnUnits.Settle(header, StatedUnit.Find(layout, column, numbers, reading), reading);
        Timeline timeline = Timeline.Read(layout, time, new ValueColumn(column, numbers, unit), reading);
        bool isLevel = unit.Quantity == Quantity.StateOfCharge, isCounter = Counter.IsOne(timeline, header, unit, reading);

        // Readings, levels and temperatures belong to an instant, so a line between them is right at any distance.
        if (time is not null && !isCounter && !isLevel && unit.Quantity != Quantity.Temperature)
        {
            timeline = CoarseColumn.OwnRows(timeline, header, unit, reading);
        }

        var intervals = new Intervals(timeline, reading);
        if (isCounter || !unit.IsEnergy)
        {
            intervals = ChangeLog.Hold(timeline, intervals, time?.MarksChanges == true, header, reading);
        }
        else if (reading.Options.ChangesOnly == true)
        {
            throw reading.ChoiceRefusal(
                $"has energy per interval in column {Wording.Quote(header)}, which can't hold until a change.",
                $"Leave {reading.Setting("changes_only", "true")} out, "
                + $"or say {reading.Setting("counter", "true")} for a counter.");
        }

        List<Piece> pieces = isCounter
            ? Counter.Pieces(timeline, intervals, unit, reading)
            : intervals.Pieces(isLevel && layout.Table.TypicalYearOffset is null ? StampMark.Start : timeline.Mark, unit);
        ColumnUnits.CheckSizes(pieces, header, unit, reading);
        return new SeriesColumn(
            header,
            unit.Quantity,
            new GapFilling(pieces, intervals.Usual, isLevel, header, reading)
            {
                MayBePauses = !unit.IsEnergy
                    && timeline.Samples.TrueForAll(sample => sample is { Until: null, Value: not double.NaN }),
            },
            intervals.IsEven ? intervals.Usual : null,
            timeline.Zone,
            layout.Table.Shifts.GetValueOrDefault(header));
    }

    private static void CheckStamps(TableLayout layout, TimeColumns? time, int column, Reading reading)
    {
        string name = Wording.Quote(layout.NameOf(column));
        if (time?.Used.Contains(column) == true)
        {
            throw reading.ChoiceRefusal($"has its times in column {name}.", "Choose a column of values.");
        }

        if (time is not null && reading.Options.TimeColumn is null
            && layout.SideBySide.DoubtfulStampsOf(column) is { } nearer && !time.Used.Contains(nearer))
        {
            reading.Warn(
                0,
                $"Column {name} is read with the times in {Wording.Quote(layout.NameOf(time.Used[0]))}, though other times "
                + $"stand nearer, in {Wording.Quote(layout.NameOf(nearer))}.",
                $"Settle it with {reading.Setting("time_column", $"{time.Used[0] + 1}")} or "
                + $"{reading.Setting("time_column", $"{nearer + 1}")}.");
        }
    }

    private static double[] Magnitudes(double[] numbers, TableLayout layout, string header, Reading reading) =>
        numbers.Any(number => number > 0) && Array.FindIndex(numbers, number => number < 0) is >= 0 and var negative
            ? throw reading.Refusal(
                layout.Rows[negative].Line,
                $"The down column {Wording.Quote(header)} has both signs.",
                "Give it one sign throughout, or read it alone as a signed series.")
            : Array.ConvertAll(numbers, Math.Abs);
}
