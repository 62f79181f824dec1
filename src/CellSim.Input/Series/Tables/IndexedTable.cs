using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Series.Cells;
using Microsoft.Win32.SafeHandles;

namespace CellSim.Input.Series.Tables;

/// <summary>
/// A long table of delimited text that stays on disk. One pass notes where the lines with each text of a key column lie, and
/// <see cref="Part"/> then reads those of one meter. Safe for several threads.
/// </summary>
internal sealed class IndexedTable
{
    private readonly string _path;
    private readonly CellTable _head;
    private readonly char _separator;
    private readonly DateTime _writtenAt;
    private readonly Dictionary<string, LinePlaces> _byKey = [];

    /// <summary>The lines down to the first row of data, and uneven ones, which the reader must judge.</summary>
    private readonly LinePlaces _inEveryPart = new();

    private IndexedTable(string path, CellTable head, char separator) =>
        (_path, _head, _separator, _writtenAt) = (path, head, separator, File.GetLastWriteTimeUtc(path));

    public string Sha256 { get; private set; } = "";

    /// <summary>Null for a file whose rows can't be told apart line by line, such as a workbook or UTF-16.</summary>
    /// <param name="path">On disk.</param>
    /// <param name="findKeys">Gets the file's first rows, and gives the key column and the first row of data.</param>
    /// <param name="cancellation">Stops the pass.</param>
    /// <exception cref="InputException">The first rows are no table.</exception>
    public static IndexedTable? Open(
        string path, Func<CellTable, (int Column, Row First)> findKeys, CancellationToken cancellation)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        byte[] block = new byte[InputLimits.LineLength];
        ReadOnlySpan<byte> start = block.AsSpan(0, stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false));
        start = start[..(start.LastIndexOf((byte)'\n') + 1)];
        if (start.IsEmpty || start.Contains((byte)0)
            || TableFormats.Read(new InputFile(path, start.ToArray()), sheet: null) is not
            { Separator: { } separator and not (' ' or CellSplitter.NoSeparator) } head)
        {
            return null;
        }

        (int column, Row first) = findKeys(head);
        var table = new IndexedTable(path, head, separator);
        stream.Position = 0;
        return table.Scan(stream, block, column, first, cancellation) ? table : null;
    }

    /// <summary>
    /// The header and every row whose key meets the condition, under their own line numbers. It has a few other rows too, so the
    /// condition must still be applied.
    /// </summary>
    /// <exception cref="InputException">They exceed the limits of a table, or the file has changed.</exception>
    public CellTable Part(RowCondition condition)
    {
        LinePlaces[] chosen = [_inEveryPart, .. _byKey.Where(each => condition.IsMetBy(each.Key)).Select(each => each.Value)];
        if (chosen.Sum(each => each.Bytes) > InputLimits.FileBytes)
        {
            throw new InputException(
                new Place(_path),
                $"The rows with {Wording.Quote(condition.Pattern)} exceed the limit of {InputLimits.FileBytes >> 20} MB.",
                "Keep only the period that you need, and give every row one cell per column.");
        }

        LinePlace[] lines = [.. chosen.SelectMany(each => each.All())];
        Array.Sort(Array.ConvertAll(lines, line => line.Offset), lines);
        var table = new CellTable(_path, _head.Format) { Separator = _separator };
        table.Reserve(lines.Length);
        foreach (Row row in new CellSplitter(new InputFile(_path, BytesOf(lines)).Text(), _separator, _path).Rows())
        {
            table.Add(row with { Line = lines[row.Line - 1].Number });
        }

        return table;
    }

    private bool Scan(FileStream stream, byte[] block, int column, Row first, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        (long offset, int number, int held) = (0, 0, 0);
        for (bool isLast = false; !isLast;)
        {
            cancellation.ThrowIfCancellationRequested();
            int read = stream.ReadAtLeast(block.AsSpan(held), block.Length - held, throwOnEndOfStream: false);
            hash.AppendData(block, held, read);
            isLast = held + read < block.Length;
            ReadOnlySpan<byte> rest = block.AsSpan(0, held + read);
            while (rest.IndexOf((byte)'\n') + 1 is var length && (length > 0 || (isLast && !rest.IsEmpty)))
            {
                length = length > 0 ? length : rest.Length;
                ReadOnlySpan<byte> line = rest[..length].TrimEnd((byte)'\n');
                line = line is [.., (byte)'\r'] ? line[..^1] : line;

                // A bare carriage return ends a row, and an open quote may join two lines.
                if (line.Contains((byte)'\r') || (++number >= first.Line && line.Count((byte)'"') % 2 == 1))
                {
                    return false;
                }

                LinePlaces? places = number <= first.Line ? _inEveryPart
                    : line.IsEmpty ? null
                    : PlacesFor(line, column, first.Count);
                places?.Add(new LinePlace(offset, length, number));
                offset += length;
                rest = rest[length..];
            }

            if (rest.Length == block.Length)
            {
                return false;
            }

            rest.CopyTo(block);
            held = rest.Length;
        }

        Sha256 = Convert.ToHexStringLower(hash.GetHashAndReset());
        return true;
    }

    private LinePlaces PlacesFor(ReadOnlySpan<byte> line, int column, int cells)
    {
        const int LongestPlainKey = 64;
        if (!line.Contains((byte)'"') && line.Count((byte)_separator) + 1 == cells && column < cells)
        {
            ReadOnlySpan<byte> key = line;
            for (int before = 0; before < column; before++)
            {
                key = key[(key.IndexOf((byte)_separator) + 1)..];
            }

            key = (key.IndexOf((byte)_separator) is >= 0 and var end ? key[..end] : key).Trim((byte)' ');
            if (key.Length <= LongestPlainKey && !key.ContainsAnyExceptInRange((byte)' ', (byte)'~'))
            {
                Span<char> letters = stackalloc char[LongestPlainKey];
                return PlacesOf(letters[..Encoding.ASCII.GetChars(key, letters)]);
            }
        }

        Row row = new CellSplitter(new InputFile(_path, line.ToArray()).Text(), _separator, _path).Rows().FirstOrDefault();
        return row.Cells?.Length == cells ? PlacesOf(row[column].Span) : _inEveryPart;
    }

    private LinePlaces PlacesOf(ReadOnlySpan<char> key) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_byKey.GetAlternateLookup<ReadOnlySpan<char>>(), key, out _) ??= new();

    /// <summary>Lines that follow each other are read in one go.</summary>
    private byte[] BytesOf(LinePlace[] lines)
    {
        byte[] bytes = new byte[lines.Sum(line => line.Length)];
        using SafeFileHandle file = File.OpenHandle(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        int filled = 0;
        for (int next = 0; next < lines.Length;)
        {
            (long offset, int length) = (lines[next].Offset, 0);
            while (next < lines.Length && lines[next].Offset == offset + length)
            {
                length += lines[next++].Length;
            }

            filled += RandomAccess.Read(file, bytes.AsSpan(filled, length), offset);
        }

        return filled == bytes.Length && File.GetLastWriteTimeUtc(file) == _writtenAt
            ? bytes
            : throw new InputException(new Place(_path), "It has changed while it was read.", "Start the run again.");
    }
}
