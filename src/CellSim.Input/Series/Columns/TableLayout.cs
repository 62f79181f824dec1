using CellSim.Input.Series.Cells;

namespace CellSim.Input.Series.Columns;

/// <summary>Finds the header and the data in a table, among titles, comments and totals.</summary>
internal sealed record TableLayout
{
    private readonly int _dateColumn;
    private readonly int _headerLine;

    public TableLayout(CellTable table, Reading reading)
    {
        Table = table;
        Row[] rows = [.. table.Rows.Where(row => !CellKinds.IsComment(row))];
        CellKind[][] kinds = [.. rows.Take(CellTable.SampleRows).Select(row => Array.ConvertAll(row.Cells, CellKinds.Of))];
        int top = BelowTitles(kinds);
        CellKind[][] data = [.. kinds.Skip(top).Where(HoldsData)];
        if (data.Length == 0)
        {
            throw reading.Refusal(
                0,
                rows.Length == 0 ? "The file is empty." : "It has no rows with times or numbers.",
                "Give a table with a row for each time, or export the data again.");
        }

        int width = data.CountBy(row => row.Length).MaxBy(count => (count.Value, count.Key)).Key;
        Kinds = [.. Enumerable.Range(0, width).Select(column => UsualKind(data, column))];
        _dateColumn = Array.IndexOf(Kinds, CellKind.Date);
        int first = top + FirstDataRow(rows.AsSpan(top), kinds[top..]);
        Row? header = first > 0 ? rows[first - 1] : null;
        if (table.Rows.TakeWhile(row => row.Line < rows[first].Line).LastOrDefault() is { Cells: not null } above
            && CellKinds.IsComment(above) && above.Count == width && (header is null || header.Value.Width < width))
        {
            // NumPy and others write the header as a comment.
            header = new Row(above.Line, [new Cell(above[0].Text.TrimStart("#/ ")), .. above.Cells[1..]]);
        }

        HasHeader = header is { } names && (names.Width > 1 || width == 1 || rows[first].Width == 1);
        _headerLine = (HasHeader ? header!.Value : rows[first]).Line;
        int headerCells = HasHeader ? header!.Value.Count : width;

        // Rows may stop short of the header where their last columns are empty.
        Kinds = [.. Enumerable.Range(0, Math.Max(width, headerCells)).Select(column => UsualKind(data, column))];
        (Header, OtherNames) = HasHeader
            ? HeaderRows.Read(
                header!.Value, rows[..Math.Max(0, first - 1)], Kinds, hasUnnamedValues: table.Separator is not (null or ','))
            : ([.. Enumerable.Range(1, width).Select(number => $"{number}")], []);
        Rows = [.. rows.Skip(first).Where((row, index) => index == 0 || !HasHeader || !Repeats(row, header!.Value))];
        SideBySide = new SideBySide(Header, HasHeader, Kinds, Rows);
        int end = Rows.Length;
        while (end > 1 && IsFooter(Rows[end - 1]))
        {
            end--;
        }

        int? footerLine = end < Rows.Length ? Rows[end].Line : null;
        Rows = TotalRows.WithoutLabelled(footerLine is null ? Rows : Rows[..end], Kinds, reading);
        if (table.Separator is not null)
        {
            RequireEvenRows(Math.Min(width, Header.Length), headerCells, reading);
        }

        reading.Note($"Read as {table.Format}, with {Rows.Length:N0} rows of data from line {rows[first].Line}.");
        if (footerLine is { } line)
        {
            reading.Warn(line, "From here on the rows hold no data, and are left out.", "Check that they are totals or notes.");
        }
    }

    public CellTable Table { get; }

    /// <summary>What the series of exactly these rows and columns have in common.</summary>
    public SharedSteps Shared { get; private init; } = new();

    public bool HasHeader { get; }

    /// <summary>The names of the columns; their numbers from 1 if the file has none.</summary>
    public string[] Header { get; private init; }

    /// <summary>For each column under a header of several rows, what those rows call it.</summary>
    public string[][] OtherNames { get; }

    public SideBySide SideBySide { get; }

    /// <summary>What each column mostly holds near the top. It is missing only where the column holds nothing there.</summary>
    public CellKind[] Kinds { get; private init; }

    /// <summary>At least one.</summary>
    public Row[] Rows { get; private init; }

    /// <summary>The titles and comments above the header.</summary>
    public IEnumerable<Row> Titles => Table.Rows.TakeWhile(row => row.Line < _headerLine);

    /// <summary>The same table with some of its rows.</summary>
    public TableLayout With(Row[] rows) => rows == Rows ? this : this with { Rows = rows, Shared = new() };

    public string NameOf(int column) => column < Header.Length && Header[column].Length > 0 ? Header[column] : $"{column + 1}";

    public int[] ColumnsOf(CellKind kind) => [.. Enumerable.Range(0, Kinds.Length).Where(column => Kinds[column] == kind)];

    /// <summary>
    /// Of tables side by side, the one with these stamps, and without the rows in which it is empty. Columns keep their
    /// numbers, and those of the other tables look empty.
    /// </summary>
    /// <param name="stampColumn">Any column of the table whose stamps count.</param>
    /// <param name="valueColumn">It is kept in any case.</param>
    public TableLayout TableAt(int stampColumn, int valueColumn)
    {
        if (SideBySide.ColumnsBeside(stampColumn) is not { } table)
        {
            return this;
        }

        int[] kept = [.. table, valueColumn];
        Row[] rows = Array.FindAll(Rows, row => kept.Any(column => !CellKinds.IsMissing(row[column])));
        return this with
        {
            Header = [.. Header.Select((name, column) => kept.Contains(column) ? name : "")],
            Kinds = [.. Kinds.Select((kind, column) => kept.Contains(column) ? kind : CellKind.Missing)],
            Rows = rows.Length > 0 ? rows : Rows,
            Shared = new(),
        };
    }

    /// <summary>
    /// A date or number in a title must not decide, so it takes half of the rows, and a tie goes to the lower ones.
    /// </summary>
    private static CellKind UsualKind(CellKind[][] rows, int column)
    {
        CellKind[] kinds =
            [.. rows.Reverse().Select(row => row.ElementAtOrDefault(column)).Where(kind => kind != CellKind.Missing)];
        int dates = kinds.Count(kind => kind == CellKind.Date);
        return kinds.Length == 0 ? CellKind.Missing
            : dates > 0 && 2 * dates >= kinds.Length && (dates > 1 || rows.Length <= 2) ? CellKind.Date
            : kinds.CountBy(kind => kind == CellKind.Date ? CellKind.Text : kind).MaxBy(count => count.Value).Key;
    }

    private static bool HoldsData(CellKind[] row) => row.Contains(CellKind.Number) || row.Contains(CellKind.Date);

    /// <summary>
    /// Titles may hold dates and numbers too. The data starts below the last row of nothing but names, provided that no
    /// row above it looks like that data. Zero if there is no such row.
    /// </summary>
    private static int BelowTitles(CellKind[][] rows)
    {
        static bool AreAlike(CellKind[] first, CellKind[] second) => HoldsData(first) && first.Length == second.Length
            && first.Zip(second).All(pair => pair.First == pair.Second || pair is (CellKind.Missing, _) or (_, CellKind.Missing));

        return Enumerable.Range(1, Math.Max(0, rows.Length - 1)).LastOrDefault(top =>
            rows[top - 1].All(kind => kind is CellKind.Text or CellKind.Missing)
            && rows[top - 1].Count(kind => kind == CellKind.Text) > 1
            && HoldsData(rows[top]) && rows[top][0] != CellKind.Text
            && !rows.Take(top).Any(above => AreAlike(above, rows[top])));
    }

    private static bool Repeats(Row row, Row header)
    {
        int column = 0;
        while (column < header.Count && row[column].Span.SequenceEqual(header[column].Span))
        {
            column++;
        }

        return column == header.Count;
    }

    private int FirstDataRow(ReadOnlySpan<Row> rows, CellKind[][] kinds)
    {
        int key = _dateColumn >= 0 ? _dateColumn : Math.Max(0, Array.IndexOf(Kinds, CellKind.Number));
        bool Fits(CellKind[] row) => row.ElementAtOrDefault(key) == Kinds[key] && row.Length >= Math.Min(2, Kinds.Length)
            && (row[0] != CellKind.Text || Kinds[0] == CellKind.Text);
        int first = Math.Max(0, Array.FindIndex(kinds, Fits));

        // A first row with a faulty or missing cell is data to be refused or filled, not a header.
        while (first > 0 && (kinds[first - 1].ElementAtOrDefault(key) == Kinds[key] && kinds[first - 1].Length >= Kinds.Length
            || (rows[first - 1][key].Span is [>= '0' and <= '9', ..] && kinds[first - 1].Contains(CellKind.Number))
            || (_dateColumn < 0 && kinds[first - 1].All(kind => kind is CellKind.Missing or CellKind.Number))))
        {
            first--;
        }

        return first;
    }

    private bool IsFooter(Row row) => _dateColumn >= 0
        ? SideBySide.StampColumns.Append(_dateColumn).All(column =>
            row[column].Span is not [>= '0' and <= '9', ..] && CellKinds.Of(row[column]) != CellKind.Date)
        : Kinds[0] == CellKind.Number && CellKinds.Of(row[0]) == CellKind.Text && !row[0].Span.ContainsAnyInRange('0', '9');

    /// <summary>A cell too many or too few would move a value into its neighbour's column.</summary>
    /// <param name="fewest">The cells that a row with numbers must have.</param>
    /// <param name="headerCells">Including those without a name, whose columns may hold remarks.</param>
    /// <param name="reading">For the message.</param>
    private void RequireEvenRows(int fewest, int headerCells, Reading reading)
    {
        const string EvenOut = "Give every row one cell per column.";
        string shorten = Table.Separator == ','
            ? "If its numbers hold commas, put them in quotes or save the file with semicolons."
            : EvenOut;
        foreach (Row row in Rows)
        {
            bool goesBeyondNames = row.Count > Header.Length && row.Width > Header.Length;
            bool isLong = goesBeyondNames && row.Width > headerCells;
            if (isLong || (row.Count < fewest && row.Cells.Any(cell => CellKinds.Of(cell) == CellKind.Number)))
            {
                throw reading.Refusal(
                    row.Line,
                    $"The row has {(isLong ? row.Width : row.Count)} cells, and the table {headerCells} columns.",
                    isLong ? shorten : EvenOut);
            }

            if (goesBeyondNames && CellKinds.Of(row[Header.Length]) == CellKind.Number)
            {
                throw reading.Refusal(
                    row.Line,
                    $"The row has a number in column {Header.Length + 1}, which has no name.",
                    Table.Separator == ',' ? $"{shorten} Otherwise name the column." : "Name the column in the header.");
            }
        }
    }
}
