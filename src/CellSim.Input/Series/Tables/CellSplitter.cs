using System.Runtime.InteropServices;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Series.Cells;

namespace CellSim.Input.Series.Tables;

/// <summary>
/// Splits text into rows of cells. Unlike in Sep, a quote counts only around a whole cell, so a stray one in a title
/// can't swallow the rows below it.
/// </summary>
/// <param name="text">The whole file.</param>
/// <param name="separator">A space stands for any run of spaces and tabs.</param>
/// <param name="path">For messages.</param>
internal sealed class CellSplitter(string text, char separator, string path)
{
    /// <summary>For a file of one column.</summary>
    public const char NoSeparator = '\n';

    /// <summary>
    /// Blocks of packed cells grow with the text read up to this size, since many callers want only the first rows.
    /// </summary>
    private const int MostPackedTogether = 1 << 18;

    private const int LongestQuotedCell = 4096;
    private const string Padding = " \t\0\u001A\u00A0\u200B\uFEFF";

    private int _at;
    private int _line = 1;

    public IEnumerable<Row> Rows()
    {
        var cells = new List<Cell>();
        var packed = new PackedCells(text, 0);
        while (_at < text.Length)
        {
            int line = _line, start = _at;
            cells.Clear();
            do
            {
                cells.Add(NextCell());
                if (_at - start > InputLimits.LineLength)
                {
                    throw new InputException(
                        new Place(path, line),
                        $"The line is longer than the limit of {InputLimits.LineLength:N0} characters.",
                        "Give a table with a row for each time.");
                }
            }
            while (SkipSeparator());

            _at += text.AsSpan(_at) is ['\r', '\n', ..] ? 2 : 1;
            _line++;
            if (!packed.HasRoomFor(cells.Count))
            {
                packed = new PackedCells(text, PackedCells.NumbersPerRow + cells.Count + Math.Min(_at, MostPackedTogether));
            }

            yield return packed.Add(line, start, CollectionsMarshal.AsSpan(cells));
        }
    }

    private bool SkipSeparator()
    {
        bool goesOn = _at < text.Length && text[_at] is not ('\r' or '\n');
        _at += goesOn ? 1 : 0;
        return goesOn;
    }

    private int AfterSpaces(int at)
    {
        while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && separator != '\t')))
        {
            at++;
        }

        return at;
    }

    private Cell NextCell()
    {
        int start = _at = AfterSpaces(_at);
        if (start < text.Length && text[start] == '"' && Quoted() is { } quoted)
        {
            return quoted;
        }

        ReadOnlySpan<char> rest = text.AsSpan(start);
        int length = separator == ' ' ? rest.IndexOfAny(" \t\r\n") : rest.IndexOfAny(separator, '\r', '\n');
        _at = length < 0 ? text.Length : start + length;
        ReadOnlyMemory<char> cell = text.AsMemory(start, _at - start);
        bool isBare = _at > start && text[start] is > ' ' and <= '~' && text[_at - 1] is > ' ' and <= '~';
        return new Cell(isBare ? cell : cell.Trim(Padding));
    }

    /// <summary>Null unless a closing quote ends the cell.</summary>
    private Cell? Quoted()
    {
        ReadOnlySpan<char> rest = text.AsSpan(_at + 1, Math.Min(LongestQuotedCell, text.Length - _at - 1));
        int length = 0;
        for (; length < rest.Length && (rest[length] != '"' || rest[length..].StartsWith("\"\"")); length++)
        {
            length += rest[length] == '"' ? 1 : 0;
        }

        int end = separator == ' ' ? _at + length + 2 : AfterSpaces(_at + length + 2);
        if (length >= rest.Length || (end < text.Length && text[end] != separator && text[end] is not ('\r' or '\n')))
        {
            return null;
        }

        ReadOnlyMemory<char> inside = text.AsMemory(_at + 1, length);
        _line += inside.Span.Count('\n');
        _at = end;
        return inside.Span.Contains('"') ? Cell.Of(inside.ToString().Replace("\"\"", "\"")) : new Cell(inside.Trim());
    }
}
