using System.Text.RegularExpressions;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Series;
using CellSim.Input.Series.Cells;
using CellSim.Input.Series.Columns;
using CellSim.Input.Series.Tables;

namespace CellSim.Input.Customers;

/// <summary>
/// A table with a home per row. It need hold no times or numbers, so its header is found by the columns that are asked for.
/// </summary>
internal sealed partial class CustomerTable
{
    private readonly CellTable _table;
    private readonly Row _headerRow;
    private readonly string[] _header;
    private readonly Reading _reading;
    private readonly Dictionary<int, (DecimalMark Mark, Problem? Doubt)> _marks = [];

    /// <param name="file">In any format that <see cref="TableFormats"/> knows.</param>
    /// <param name="columns">The names that the scenario uses.</param>
    /// <param name="reading">Has the sheet and the decimal mark, and takes the warnings.</param>
    /// <exception cref="InputException">It is no table, or has no rows.</exception>
    public CustomerTable(InputFile file, IReadOnlyCollection<string> columns, Reading reading)
    {
        int NamesIn(Row row) => columns.Count(name => ColumnChoice.Called(name, NamesOf(row)).Length > 0);
        _reading = reading;
        _table = TableFormats.Read(file, reading.Options.Sheet, NamesIn);
        Row[] rows = [.. _table.Rows];
        if (rows.Length == 0)
        {
            throw reading.Refusal(0, "The file is empty.", "Give a table with a header, and a row for each home.");
        }

        // A title may hold one of the names too, but has fewer cells. Without any name, the header is a guess for the message.
        _headerRow = rows.Take(CellTable.SampleRows).MaxBy(row => (NamesIn(row), row.Cells.Count(cell => !cell.IsEmpty)));
        _header = NamesOf(_headerRow);
        Rows = DataRows([.. rows.Where(row => row.Line > _headerRow.Line)]);
        if (Rows.Length == 0)
        {
            throw reading.Refusal(_headerRow.Line, "There are no rows below this header.", "Give a row for each home.");
        }

        if (_table.OtherSheets.Count > 0)
        {
            reading.Warn(
                0,
                $"Only {_table.Format} is read, and not {Wording.List(_table.OtherSheets)}.",
                $"Choose with {reading.Setting("sheet", "NAME")}.");
        }
    }

    public Row[] Rows { get; }

    /// <summary>Whether a cell says that the home has no such thing. A spreadsheet's error, or "unknown", does not.</summary>
    public static bool IsBlank(Cell cell) => BlankWord().IsMatch(cell.Span);

    /// <summary>
    /// Equal for texts that differ only as retyping makes them: in case, in the width of letters, or in a closing mark.
    /// </summary>
    public static string Loosely(string text) => string.Concat(text.TrimEnd('.', ',', ';', ':', ' ')
        .Select(letter => char.ToUpperInvariant(letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter)));

    public void Warn(Row row, string cause, string remedy) => _reading.Warn(row.Line, cause, remedy);

    public Place PlaceOf(Row row) => new(_reading.Path, row.Line);

    public Place PlaceOf(Row row, int column) => PlaceOf(row) with { Column = _header[column] };

    /// <exception cref="InputException">There is no such column, or more than one.</exception>
    public int Find(string name, Place namedAt) => ColumnChoice.Called(name, _header) switch
    {
        [var only] => only,
        [] => throw new InputException(
            namedAt, $"{_reading.Path} has no column {Wording.Quote(name)}.", Wording.Suggest(name, _header)),
        var several => throw new InputException(
            namedAt,
            $"{_reading.Path} has more than one column {Wording.Quote(name)}: "
            + $"{Wording.List([.. several.Select(column => _header[column])])}.",
            "Give the whole name, or rename all but one."),
    };

    public string[] TextsIn(int column) => [.. Rows.Select(row => $"{row[column]}").Distinct()];

    /// <summary>A cell too many or too few would move a value into its neighbour's column. Null for a sound row.</summary>
    public Problem? Unevenness(Row row) =>
        _table.Separator is null || (row.Width <= _headerRow.Count && row.Count >= _header.Length
            && (_table.Separator != ',' || row.Width <= _header.Length || CellKinds.Of(row[_header.Length]) != CellKind.Number))
            ? null
            : new Problem(
                PlaceOf(row),
                $"The row has {row.Count} cells, and the table {_header.Length} columns.",
                "Give every row one cell per column, and put cells that hold the separator in quotes.");

    /// <summary>A cell as a number, under its column's decimal mark. "95 %" is 0.95. Null if it is none.</summary>
    /// <exception cref="InputException">The number depends on a decimal mark that the table does not show.</exception>
    public double? Number(Row row, int column)
    {
        Cell cell = WithoutPercent(row[column]);
        if (!_marks.TryGetValue(column, out (DecimalMark Mark, Problem? Doubt) settled))
        {
            _marks[column] = settled = SettleMark(column);
        }

        if (settled.Doubt is not null && NumberText.Parse(cell, DecimalMark.Point) != NumberText.Parse(cell, DecimalMark.Comma))
        {
            throw new InputException([settled.Doubt]);
        }

        // Dividing as decimals gives the bits that the share has when it is written out.
        double? number = NumberText.Parse(cell, settled.Mark);
        return cell.Span.Length < row[column].Span.Length && number is > -1e12 and < 1e12
            ? double.Parse($"{(decimal)number.Value / 100}", System.Globalization.CultureInfo.CurrentCulture)
            : number;
    }

    private static Cell WithoutPercent(Cell cell) => cell.Span is [_, .., '%'] ? new Cell(cell.Text[..^1].TrimEnd()) : cell;

    /// <summary>A lone letter in the first column is rather a home's name.</summary>
    private static bool HoldsUnits(Row row)
    {
        static bool IsUnit(ReadOnlySpan<char> text) => UnitText.Parse($"{text}") is not null || UnitOfSize().IsMatch(text);
        return row.Cells.Any(cell => IsUnit(cell.Span.Trim("[]()")))
            && row.Cells.Index().All(each => IsBlank(each.Item)
                || each.Item.Span is ['[', .., ']'] or ['(', .., ')'] or "%" or "W"
                || ((each.Index > 0 || each.Item.Span.Length > 1) && IsUnit(each.Item.Span)));
    }

    /// <summary>NumPy and others write the header as a comment.</summary>
    private static string[] NamesOf(Row row) => [.. row.Cells.Take(row.Width).Select(
        (cell, column) => column == 0 && cell.Span is ['#', _, ..] ? $"{cell.Span.TrimStart("# ")}" : $"{cell}")];

    private (DecimalMark, Problem?) SettleMark(int column)
    {
        Row[] rows = Array.ConvertAll(Rows, row => new Row(row.Line, Array.ConvertAll(row.Cells, WithoutPercent)));
        try
        {
            return (_reading.Options.Decimal ?? NumberColumn.DetectMark(rows, _table.Separator, column, [], _reading), null);
        }
        catch (InputException doubt)
        {
            // It is the table's fault, and not that of the row that shows it first.
            Problem problem = doubt.Problems[0];
            return (DecimalMark.Point, problem with { Place = new Place(_reading.Path) { Column = _header[column] } });
        }
    }

    /// <summary>Without a row of units, repeated headers, comments, totals and notes.</summary>
    private Row[] DataRows(Row[] below)
    {
        bool IsLoneText(Row row) => row.Width == 1 && _header.Length > 1;
        bool IsComment(Row row) => CellKinds.IsComment(row)
            && (row[0].Span is [_, ' ', ..] or ['/', '/', ..] || row.Count < _header.Length);
        Row[] rows = [.. below.Where((row, index) =>
            !IsComment(row) && !NamesOf(row).SequenceEqual(_header) && !(index == 0 && HoldsUnits(row)))];

        // A home's row may well hold nothing but its name, so a note must also stand apart or read like a sentence.
        int end = rows.Length;
        bool namesHaveSpaces = rows.Any(row => !IsLoneText(row) && row[0].Span.Contains(' '));
        bool IsNote(int index) => IsLoneText(rows[index]) && rows[index][0].Span.ContainsAny(' ', ':')
            && (!namesHaveSpaces || rows[index].Count < _header.Length || rows[index].Line > rows[index - 1].Line + 1);
        while (end > 1 && IsNote(end - 1))
        {
            end--;
        }

        ILookup<bool, Row> byIsHome = rows.Index().ToLookup(
            each => each.Index < end && !TotalLabel().IsMatch(Array.Find(each.Item.Cells, cell => !cell.IsEmpty).Span),
            each => each.Item);
        foreach (Row row in byIsHome[false])
        {
            _reading.Warn(row.Line, "This row looks like a total or a note, and is left out.", "Check that it is no home.");
        }

        return [.. byIsHome[true]];
    }

    [GeneratedRegex(@"^(|-+|–|—|n/?a|n\.a\.|nan|<na>|null|none|#n/a|#nv)$", RegexOptions.IgnoreCase)]
    private static partial Regex BlankWord();

    /// <summary>Units that a home's data has, and no series.</summary>
    [GeneratedRegex(@"^(m[²2³3]?|km|k?W/K|kWp|kVA|[kM]Wh/(a|y|yr|year|K)|[lL]it(er|re)s?|h|min|hh:mm|°|EUR|€)$")]
    private static partial Regex UnitOfSize();

    [GeneratedRegex(
        @"^((grand |sub)?total|totaal|sum|(zwischen|gesamt)?summe|gesamt(ergebnis)?|average|mean|mittelwert|durchschnitt):?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex TotalLabel();
}
