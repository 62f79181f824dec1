using CellSim.Input.Diagnostics;
using CellSim.Input.Series.Cells;

namespace CellSim.Input.Series.Columns;

/// <summary>The unit that a file gives for a column.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="Source">Where it stands, as a sentence names it, such as "its header".</param>
internal sealed record StatedUnit(Unit Unit, string Source)
{
    /// <summary>Of a unit such as <c>kvarh</c>. Longer texts under "Unit" name a power station or the like.</summary>
    private const int LongestSymbol = 6;

    /// <summary>From the header, else from a column of units, else from a title. Null if none of them has one.</summary>
    /// <param name="layout">The table.</param>
    /// <param name="column">The column of values.</param>
    /// <param name="numbers">Its values. Those in another size of the unit are converted in place.</param>
    /// <param name="reading">Takes the warnings.</param>
    public static StatedUnit? Find(TableLayout layout, int column, double[] numbers, Reading reading)
    {
        Unit? inHeader = UnitText.InHeader(layout.NameOf(column));
        int? units = UnitColumnOf(layout, column);
        StatedUnit? inColumn = units is null ? null : FromColumn(layout, units.Value, numbers, inHeader, reading);
        if (inHeader is null)
        {
            StatedUnit? stated = units is null ? FromTitles(layout) : inColumn;
            (int from, int to) = units is { } own ? (Math.Min(own, column), Math.Max(own, column)) : (0, layout.Kinds.Length);
            if (stated is not null && reading.Options.Unit is null
                && layout.ColumnsOf(CellKind.Number).Any(other => other != column && other >= from && other <= to))
            {
                reading.Warn(
                    0,
                    $"Column {Wording.Quote(layout.NameOf(column))} is taken to be in {stated.Unit.Name} by {stated.Source}, "
                    + "which may mean another column.",
                    $"Confirm it with {reading.Setting("unit", stated.Unit.Name)}, or give the right unit.");
            }

            return stated;
        }

        if (inColumn is not null && inColumn.Unit != inHeader && inColumn.Unit.Quantity == inHeader.Quantity)
        {
            reading.Warn(
                0,
                $"Column {Wording.Quote(layout.NameOf(column))} is in {inHeader.Name} by its header, "
                + $"but in {inColumn.Unit.Name} by {inColumn.Source}.",
                $"The header counts, unless you say {reading.Setting("unit", inColumn.Unit.Name)}.");
        }

        return new StatedUnit(inHeader, "its header");
    }

    /// <summary>
    /// Columns of units follow the values that they belong to, unless no values stand just before the first of them.
    /// </summary>
    private static int? UnitColumnOf(TableLayout layout, int column)
    {
        Row[] sample = [.. layout.Rows.Take(CellTable.SampleRows)];

        // Without a header that says so, a column of single letters such as W is more likely a status.
        bool HoldsUnits(int each) => UnitText.MeansUnit(layout.NameOf(each))
            ? sample.Any(row => UnitText.Parse($"{row[each]}") is not null) || sample.All(row => IsSymbol(row[each]))
            : sample.All(row => row[each].IsEmpty || (row[each].Span.Length > 1 && UnitText.InLabel($"{row[each]}") is not null
                && UnitText.Parse($"{row[each]}") is not null));
        int[] units = [.. layout.ColumnsOf(CellKind.Text).Where(HoldsUnits)];
        bool HoldsValues(int each) => each >= 0 && layout.Kinds[each] == CellKind.Number && !IsIdentifier(layout, each);
        bool comeFirst = units.Length > 0 && units[0] < column && !HoldsValues(units[0] - 1);
        return comeFirst
            ? units.Last(each => each < column)
            : units.Where(each => each > column).Cast<int?>().FirstOrDefault();
    }

    private static bool IsSymbol(Cell cell) => cell.Span.Length <= LongestSymbol && !cell.Span.ContainsAnyInRange('0', '9');

    /// <summary>A meter's number stands in every row, unchanged and in whole digits.</summary>
    private static bool IsIdentifier(TableLayout layout, int column) => layout.Rows.Take(CellTable.SampleRows).All(row =>
        row[column].Span.SequenceEqual(layout.Rows[0][column].Span) && row[column].Span.Length > 3
        && !row[column].Span.ContainsAnyExceptInRange('0', '9'));

    private static StatedUnit? FromColumn(TableLayout layout, int units, double[] numbers, Unit? inHeader, Reading reading)
    {
        Unit? preferred = reading.Options.Unit ?? inHeader;
        int[] filled = [.. Enumerable.Range(0, numbers.Length)
            .Where(row => !double.IsNaN(numbers[row]) && !CellKinds.IsMissing(layout.Rows[row][units]))];
        Dictionary<string, Unit?> bySpelling =
            filled.Select(row => $"{layout.Rows[row][units]}").Distinct().ToDictionary(text => text, UnitText.Parse);
        string source = $"column {Wording.Quote(layout.NameOf(units))}";
        if (bySpelling.Values.OfType<Unit>().OrderBy(each => each != preferred).FirstOrDefault() is not { } unit)
        {
            if (bySpelling.Count > 0 && inHeader is null && preferred is not null && preferred != Unit.None)
            {
                reading.Warn(
                    0,
                    $"The values are read as {preferred.Name}, though {source} says {Wording.List(bySpelling.Keys)}.",
                    "Check which is right.");
            }

            return null;
        }

        if (bySpelling.Values.Any(each => each is null || each with { Name = unit.Name, Factor = unit.Factor } != unit))
        {
            throw reading.ChoiceRefusal(
                $"has rows in {Wording.List(bySpelling.Keys)}, by {source}.",
                $"Choose the rows with {RowChoice.SettingFor(layout, units, reading)}.");
        }

        if (bySpelling.Values.Any(each => each != unit))
        {
            reading.Note($"Rows in {Wording.List(bySpelling.Keys)} are converted to {unit.Name}.");
            Array.ForEach(filled, row => numbers[row] *= bySpelling[$"{layout.Rows[row][units]}"]!.Factor / unit.Factor);
        }

        return new StatedUnit(unit, source);
    }

    /// <summary>A title counts only if no header has a unit, and no other title has another.</summary>
    private static StatedUnit? FromTitles(TableLayout layout)
    {
        StatedUnit[] stated = [..
            from row in layout.Titles
            from unit in UnitsIn(row)
            select new StatedUnit(unit, $"the title in line {row.Line}")];
        return stated.DistinctBy(each => each.Unit).Count() == 1 && layout.Header.All(name => UnitText.InHeader(name) is null)
            ? stated[0]
            : null;
    }

    /// <summary>A title with figures, or of a label and its value, gives a unit only after a word such as "Unit".</summary>
    private static IEnumerable<Unit> UnitsIn(Row title)
    {
        string[] texts = [.. title.Cells.Where(cell => !cell.IsEmpty).Select(cell => $"{cell}")];
        bool describesOther = title.Cells.Any(cell => CellKinds.Of(cell) == CellKind.Number)
            || (texts is [[.., ')' or ']'] label, _] && !UnitText.MeansUnit(label));
        IEnumerable<string> labels = describesOther
            ? texts.Zip(texts.Skip(1))
                .Where(pair => UnitText.MeansUnit(pair.First) && UnitText.Parse(pair.Second) is not null)
                .Select(pair => $"{pair.First} {pair.Second}")
            : [string.Join(' ', texts)];
        return labels.Select(UnitText.InLabel).OfType<Unit>();
    }
}
