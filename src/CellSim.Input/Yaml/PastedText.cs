using System.Text.RegularExpressions;

namespace CellSim.Input.Yaml;

/// <summary>What copying YAML from a web page, a chat or a word processor does to it.</summary>
internal static partial class PastedText
{
    /// <summary>Drops a code fence, and makes no-break spaces plain where they are syntax. Lines keep their numbers.</summary>
    public static string Clean(string text) =>
        SyntaxSpaces().Replace(Fence().Replace(text, ""), spaces => new string(' ', spaces.Length));

    /// <summary>The first line from <paramref name="line"/> on that is indented with a tab, or else that line.</summary>
    public static long FirstTabbedLine(string text, long line) => text.ReplaceLineEndings("\n").Split('\n')
        .Select((content, index) => (Number: index + 1L, IsTabbed: content.TrimStart(' ').StartsWith('\t')))
        .FirstOrDefault(each => each.Number >= line && each.IsTabbed, (Number: line, IsTabbed: false)).Number;

    [GeneratedRegex(@"^```\w*(?=\r?$)", RegexOptions.Multiline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"(?<=^|[:,-])[ \u00A0]+", RegexOptions.Multiline)]
    private static partial Regex SyntaxSpaces();
}
