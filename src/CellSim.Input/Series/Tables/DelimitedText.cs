using CellSim.Input.Series.Cells;

namespace CellSim.Input.Series.Tables;

/// <summary>Reads CSV and its relatives, with the separator under which the most rows look like data.</summary>
internal static class DelimitedText
{
    /// <summary>In the order that settles a tie: where both would do, the comma is a decimal mark.</summary>
    private static readonly (char Mark, string Name)[] Separators =
        [('\t', "tabs"), (';', "semicolons"), ('|', "bars"), (',', "commas"), (' ', "spaces")];

    public static CellTable Read(string text, string path, Func<Row, int>? namesIn = null)
    {
        (char separator, string format) = (namesIn is null ? null : ByHeader(text, path, namesIn)) ?? Detect(text, path);
        var table = new CellTable(path, format) { Separator = separator };
        table.Reserve(text.AsSpan().Count('\n') + 1);
        foreach (Row row in new CellSplitter(text, separator, path).Rows())
        {
            table.Add(row);
        }

        return table;
    }

    /// <summary>
    /// The separator under which a row names most of the wanted columns, and then has most cells. Null if none does.
    /// </summary>
    private static (char Separator, string Format)? ByHeader(string text, string path, Func<Row, int> namesIn)
    {
        // Spaces would also split a title, or a name of two words.
        (char mark, string name, (int names, int cells)) = Separators
            .Select(each => (each.Mark, each.Name, Best: new CellSplitter(text, each.Mark, path).Rows().Take(CellTable.SampleRows)
                .Select(row => (Names: namesIn(row), Cells: each.Mark == ' ' ? 0 : row.Width)).Append((0, 0)).Max()))
            .MaxBy(each => each.Mark == ' ' && each.Best.Item1 < 2 ? (0, 0) : each.Best);
        return names == 0 ? null
            : cells == 1 ? (CellSplitter.NoSeparator, "text with one column")
            : (mark, $"text separated by {name}");
    }

    private static (char Separator, string Format) Detect(string text, string path)
    {
        Row[] Sample(char separator) => [.. new CellSplitter(text, separator, path).Rows()
            .Take(10 * CellTable.SampleRows)
            .Where(row => row.Width > 0 && !CellKinds.IsComment(row))
            .Take(CellTable.SampleRows)];

        (char mark, string name, int dataRows) = Separators
            .Select(each => (each.Mark, each.Name, Rows: Sample(each.Mark).Count(row => IsData(row, each.Mark))))
            .MaxBy(each => each.Rows);

        // "1,5" is one number, unless a header above it has two names.
        Row[] lines = Sample(CellSplitter.NoSeparator);
        int first = Array.FindIndex(lines, line => CellKinds.Of(line[0]) == CellKind.Number);
        bool isOneColumn = lines.Count(line => CellKinds.Of(line[0]) == CellKind.Number) >= dataRows
            && (dataRows == 0 || mark == ' ' || first <= 0 || !lines[first - 1][0].Span.Contains(mark)
                || !lines[first][0].Span.Contains(mark));
        return isOneColumn ? (CellSplitter.NoSeparator, "text with one column") : (mark, $"text separated by {name}");
    }

    /// <summary>Spaces split titles and stamps too, so they count only where they leave nothing but data.</summary>
    private static bool IsData(Row row, char separator) => row.Count > 1
        && row.Cells.Any(cell => CellKinds.Of(cell) is CellKind.Number or CellKind.Date)
        && (separator != ' ' || row.Cells.All(cell => CellKinds.Of(cell) != CellKind.Text));
}
