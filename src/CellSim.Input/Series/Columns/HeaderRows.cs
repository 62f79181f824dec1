using CellSim.Input.Series.Cells;

namespace CellSim.Input.Series.Columns;

/// <summary>Makes one name per column from a header that may have several rows, such as names, kinds and units.</summary>
internal static class HeaderRows
{
    private const int MostUpperRows = 5;

    /// <summary>
    /// A column is called by the lowest row of names, with as many rows above it as it takes to tell the columns apart, and
    /// with its unit in brackets. Its other names are what each single row calls it.
    /// </summary>
    /// <param name="lowest">The row above the data.</param>
    /// <param name="above">The rows above that, from the top.</param>
    /// <param name="kinds">What the columns hold.</param>
    /// <param name="hasUnnamedValues">Whether numbers under an empty cell at the header's end are a column of their own.</param>
    public static (string[] Names, string[][] OtherNames) Read(Row lowest, Row[] above, CellKind[] kinds, bool hasUnnamedValues)
    {
        bool endsWithUnits = above is [.., var next] && next.Width >= lowest.Width && HoldsNames(next)
            && lowest.Cells.Any(LooksLikeUnit);
        Row nameRow = endsWithUnits ? above[^1] : lowest;
        Row[] upper = [.. above.Reverse().Skip(endsWithUnits ? 1 : 0).Take(MostUpperRows)
            .TakeWhile((row, index) =>
                row.Line == nameRow.Line - index - 1 && row.Count >= nameRow.Width && HoldsNames(row))];
        int lastValues = Array.LastIndexOf([.. kinds.Take(nameRow.Count)], CellKind.Number);
        int width = Math.Max(nameRow.Width, hasUnnamedValues ? lastValues + 1 : 0);
        int[] values = [.. Enumerable.Range(0, Math.Min(width, kinds.Length)).Where(column => kinds[column] == CellKind.Number)];

        string WithUnit(string name, int column)
        {
            string unit = endsWithUnits && !lowest[column].Span.Trim("[]()-").IsEmpty ? $"{lowest[column].Span.Trim("[]()")}"
                : values.Contains(column) && UnitText.InHeader(name) is null
                    ? upper.Select(row => UnitText.InLabel($"{row[column]}")?.Name).FirstOrDefault(each => each is not null) ?? ""
                : "";
            return unit.Length == 0 ? name : $"{name} [{unit}]".TrimStart();
        }

        string[] own = [.. Enumerable.Range(0, width).Select(column => $"{nameRow[column]}")];
        return (
            [.. ToldApart(own, upper, values).Select(WithUnit)],
            [.. own.Select(string[] (name, column) => upper.Length == 0
                ? []
                : [WithUnit(name, column), .. upper.Select(row => $"{row[column]}").Where(text => text.Length > 0)])]);
    }

    private static bool LooksLikeUnit(Cell cell) =>
        cell.Span is ['[', .., ']'] or ['(', .., ')'] or "-" || UnitText.Parse($"{cell}") is not null;

    private static bool HoldsNames(Row row) =>
        row.Width > 1 && !row.Cells.Any(cell => CellKinds.Of(cell) is CellKind.Number or CellKind.Date);

    /// <summary>The names unchanged if the upper rows don't make those of the value columns differ.</summary>
    private static string[] ToldApart(string[] own, Row[] upper, int[] values)
    {
        int CountDistinct(string[] names) => values.DistinctBy(column => names[column]).Count();
        if (CountDistinct(own) == values.Length)
        {
            return own;
        }

        // A row that says the same of every column, such as 'Analog', adds nothing to their names.
        string[] joined = [.. own.Select((name, column) => values.Contains(column) && CountDistinct(own) == 1 ? "" : name)];
        foreach (Row row in upper.Where(row => !values.Any(column => UnitText.Parse($"{row[column]}") is not null)))
        {
            // A merged cell has its text in the first of its columns.
            string[] labels =
                [.. own.Select((_, column) => $"{row.Cells.Take(column + 1).LastOrDefault(cell => !cell.IsEmpty)}")];
            if (CountDistinct(labels) > 1)
            {
                joined = [.. joined.Select((name, column) => values.Contains(column) ? $"{labels[column]} {name}".Trim() : name)];
            }

            if (CountDistinct(joined) == values.Length)
            {
                return joined;
            }
        }

        return own;
    }
}
