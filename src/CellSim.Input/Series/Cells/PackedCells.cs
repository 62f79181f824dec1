using System.Runtime.InteropServices;

namespace CellSim.Input.Series.Cells;

/// <summary>
/// The cells of many rows, as places in their file's text. A cell takes four bytes and a row is no object, so the collector has
/// nothing to follow in a table of any size.
/// </summary>
/// <param name="text">The whole file.</param>
/// <param name="capacity">How many numbers it holds: one for each cell, and <see cref="NumbersPerRow"/> for each row.</param>
internal sealed class PackedCells(string text, int capacity)
{
    /// <summary>Before its cells, a row has its start in the text and the number of its cells.</summary>
    public const int NumbersPerRow = 2;

    // A cell's number holds its distance from the row's start above its length.
    private const int LengthBits = 12;
    private const int LongestCell = (1 << LengthBits) - 1;
    private const int FarthestCell = (1 << (32 - LengthBits)) - 1;

    private readonly uint[] _numbers = GC.AllocateUninitializedArray<uint>(capacity);
    private int _used;

    public bool HasRoomFor(int cells) => _used + NumbersPerRow + cells <= _numbers.Length;

    /// <summary>The row keeps its cells unpacked if one is very long, or is not as the text has it.</summary>
    /// <param name="line">Where the row stands.</param>
    /// <param name="start">The index of its first character in the text.</param>
    /// <param name="cells">There must be room for them.</param>
    public Row Add(int line, int start, ReadOnlySpan<Cell> cells)
    {
        int index = _used;
        (_numbers[index], _numbers[index + 1]) = ((uint)start, (uint)cells.Length);
        for (int column = 0; column < cells.Length; column++)
        {
            MemoryMarshal.TryGetString(cells[column].Text, out string? source, out int at, out int length);
            if (length > 0 && (!ReferenceEquals(source, text) || length > LongestCell || at - start > FarthestCell))
            {
                return new Row(line, cells.ToArray());
            }

            _numbers[index + NumbersPerRow + column] = length == 0 ? 0 : ((uint)(at - start) << LengthBits) | (uint)length;
        }

        _used += NumbersPerRow + cells.Length;
        return new Row(line, this, index);
    }

    public int CountAt(int row) => (int)_numbers[row + 1];

    /// <summary>Empty beyond the row's end.</summary>
    public Cell CellAt(int row, int column)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(column);
        uint place = column < CountAt(row) ? _numbers[row + NumbersPerRow + column] : 0;
        return new Cell(text.AsMemory((int)(_numbers[row] + (place >> LengthBits)), (int)(place & LongestCell)));
    }

    public Cell[] RowAt(int row)
    {
        var cells = new Cell[CountAt(row)];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = CellAt(row, column);
        }

        return cells;
    }
}
