namespace CellSim.Input.Series.Cells;

/// <summary>A row of a table. Cells beyond its end read as empty.</summary>
internal readonly record struct Row
{
    // Either its own cells, or the packed ones among which it starts at the index.
    private readonly object _cells;
    private readonly int _index;

    public Row(int line, Cell[] cells) => (Line, _cells) = (line, cells);

    public Row(int line, PackedCells cells, int index) => (Line, _cells, _index) = (line, cells, index);

    public int Line { get; init; }

    /// <summary>The number of its cells, with the empty ones.</summary>
    public int Count => _cells is PackedCells packed ? packed.CountAt(_index) : ((Cell[])_cells).Length;

    /// <summary>Up to the last cell that holds something.</summary>
    public int Width
    {
        get
        {
            int width = Count;
            while (width > 0 && this[width - 1].IsEmpty)
            {
                width--;
            }

            return width;
        }
    }

    /// <summary>It may have to unpack them, so a pass over all rows should use the indexer. Null in the default row.</summary>
    public Cell[] Cells => _cells is PackedCells packed ? packed.RowAt(_index) : (Cell[])_cells;

    public Cell this[int column] => _cells is PackedCells packed
        ? packed.CellAt(_index, column)
        : ((Cell[])_cells) is var cells && column < cells.Length ? cells[column] : default;
}
