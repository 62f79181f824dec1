using System.Text.RegularExpressions;
using CellSim.Input.Series.Cells;

namespace CellSim.Input.Series.Columns;

/// <summary>Recognises rows among the data that total a day or a month.</summary>
internal static partial class TotalRows
{
    /// <summary>Totals are often taken before the values are rounded.</summary>
    private const double Tolerance = 0.01;

    /// <summary>Leaves out the rows that have a word such as <c>Total</c>, and lack their date or their time of day.</summary>
    public static Row[] WithoutLabelled(Row[] rows, CellKind[] kinds, Reading reading)
    {
        int date = Array.IndexOf(kinds, CellKind.Date), clock = Array.IndexOf(kinds, CellKind.Clock);
        int[] columns = [.. Enumerable.Range(0, rows.Select(row => row.Count).DefaultIfEmpty().Max())];
        bool IsTotal(Row row) => NamesTotalIn(row, columns)
            && (CellKinds.Of(row[date]) != CellKind.Date || (clock >= 0 && CellKinds.Of(row[clock]) == CellKind.Text));
        int[] totals = date < 0 ? [] : [.. Enumerable.Range(0, rows.Length).Where(index => IsTotal(rows[index]))];
        return totals.Length == rows.Length ? rows : Without(rows, totals, rows, reading);
    }

    /// <summary>The signs of a total, each with the rows that show it: no time of day, and a word such as <c>Total</c>.</summary>
    /// <param name="layout">The table.</param>
    /// <param name="hasClock">Whether a row has a stamp with a time of day.</param>
    public static int[][] Suspects(TableLayout layout, Func<Row, bool> hasClock)
    {
        int[] texts = layout.ColumnsOf(CellKind.Text);
        Func<Row, bool>[] signs = [row => !hasClock(row), row => NamesTotalIn(row, texts)];
        return Array.ConvertAll(
            signs, int[] (isSuspect) => [.. Enumerable.Range(0, layout.Rows.Length).Where(row => isSuspect(layout.Rows[row]))]);
    }

    /// <summary>The first suspects of which each holds the total of the rows above or below it. Otherwise none.</summary>
    /// <param name="suspects">As <see cref="Suspects"/> gives them.</param>
    /// <param name="values">One per row.</param>
    public static int[] FindByValue(int[][] suspects, double[] values) =>
        suspects.FirstOrDefault(rows => AreTotals(rows, values), []);

    /// <summary>Leaves the totals out of something that has an item per row, and warns of them.</summary>
    public static T[] Without<T>(T[] perRow, int[] totals, Row[] rows, Reading reading)
    {
        if (totals.Length == 0)
        {
            return perRow;
        }

        reading.Warn(
            rows[totals[0]].Line,
            totals.Length == 1
                ? "This row is a total of others, and is left out."
                : $"This row and {totals.Length - 1:N0} more are totals of others, and are left out.",
            "Check that no data is among them.");
        return [.. perRow.Where((_, row) => Array.BinarySearch(totals, row) < 0)];
    }

    /// <summary>Every such word has a vowel that no number or plain stamp has, and that is far quicker to look for.</summary>
    private static bool NamesTotal(Cell cell)
    {
        foreach (char letter in cell.Span)
        {
            if (letter is 'a' or 'i' or 'o' or 'u' or 'A' or 'I' or 'O' or 'U')
            {
                return TotalWord().IsMatch(cell.Span);
            }
        }

        return false;
    }

    private static bool NamesTotalIn(Row row, int[] columns)
    {
        foreach (int column in columns)
        {
            if (NamesTotal(row[column]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A total is the sum of its rows, or the day's energy if they hold power. One may be the sum of all rows.</summary>
    private static bool AreTotals(int[] suspects, double[] values)
    {
        if (!suspects.Any(row => Math.Abs(values[row]) > 0))
        {
            return false;
        }

        double all = values.Where(double.IsFinite).Sum() - suspects.Select(row => values[row]).Where(double.IsFinite).Sum();
        bool Holds(int row, double total) => Math.Abs(total - values[row]) <= Tolerance * Math.Abs(values[row]);
        bool IsTotalOf(int row, int from, int to) => to - from >= 2
            ? values[from..to].Where(double.IsFinite).Sum() is var sum && (Holds(row, sum) || Holds(row, 24 * sum / (to - from)))
            : values.Length > 2 * suspects.Length && Holds(row, all);
        bool SumsAbove(int row, int index) => IsTotalOf(row, index == 0 ? 0 : suspects[index - 1] + 1, row);
        bool SumsBelow(int row, int index) =>
            IsTotalOf(row, row + 1, index + 1 < suspects.Length ? suspects[index + 1] : values.Length);
        return suspects.Select(SumsAbove).All(isSum => isSum) || suspects.Select(SumsBelow).All(isSum => isSum);
    }

    [GeneratedRegex(
        @"total|totaal|summe|gesamt|mittel|durchschnitt|\b(sum|suma|somme|average|mean|min(imum)?|max(imum)?)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex TotalWord();
}
