namespace CellSim.Input.Diagnostics;

/// <summary>Pieces of messages that quote the user's input.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int MostListed = 30;

    /// <summary>In quotes, shortened, and with no control character that a terminal would act on.</summary>
    public static string Quote(string text)
    {
        string shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}…" : text;
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}'";
    }

    /// <summary>The first of the names, each in quotes.</summary>
    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(Quote)) + (names.Count > MostListed ? ", …" : "");

    /// <summary>A remedy for a name that is not among the valid ones: the nearest, if one is near, and the list.</summary>
    public static string Suggest(string given, IReadOnlyCollection<string> valid)
    {
        string list = List(valid);
        return Nearest(given, valid) is { } nearest
            ? $"Did you mean {Quote(nearest)}? The choices are {list}."
            : $"Use one of {list}.";
    }

    /// <summary>The valid name that the given one is probably a slip for, or null.</summary>
    public static string? Nearest(string given, IEnumerable<string> valid)
    {
        string typed = Fold(given);
        return valid
            .Select(name => (Name: name, Folded: Fold(name)))
            .Select(name => (name.Name, name.Folded, Distance: EditDistance(typed, name.Folded)))
            .Where(name => name.Distance <= Math.Max(2, name.Folded.Length / 3) && name.Distance < name.Folded.Length
                || (typed.Length > 3 && name.Folded.StartsWith(typed, StringComparison.Ordinal)))
            .OrderBy(name => name.Distance)
            .Select(name => name.Name)
            .FirstOrDefault();
    }

    private static string Fold(string name) => name[..Math.Min(name.Length, 2 * LongestQuote)].ToUpperInvariant();

    private static int EditDistance(string first, string second)
    {
        int[] row = [.. Enumerable.Range(0, second.Length + 1)];
        foreach (char letter in first)
        {
            int diagonal = row[0]++;
            for (int column = 1; column < row.Length; column++)
            {
                int replaced = diagonal + (letter == second[column - 1] ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(replaced, Math.Min(row[column], row[column - 1]) + 1);
            }
        }

        return row[^1];
    }
}
