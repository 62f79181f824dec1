using System.Numerics;

namespace CellSim.Core.Grid.Flow;

/// <summary>
/// The factors L·D·U of a sparse admittance matrix. Rows are eliminated by least degree, so a radial grid gets no
/// fill-in and a loop one entry per node. Such a matrix needs no pivoting. Solving allocates nothing.
/// </summary>
internal sealed class SparseLu
{
    // Entries _start[k] up to _start[k + 1] tie the k-th eliminated row to the later rows in _later.
    private readonly int[] _start;
    private readonly int[] _later;
    private readonly Complex[] _lower;
    private readonly Complex[] _upper;
    private readonly Complex[] _inversePivot;

    /// <param name="rows">Each row's entries by column, symmetric in structure. Used up.</param>
    public SparseLu(SortedDictionary<int, Complex>[] rows)
    {
        Position = new int[rows.Length];
        _start = new int[rows.Length + 1];
        _inversePivot = new Complex[rows.Length];
        var entries = new List<(int Row, Complex Lower, Complex Upper)>();
        var waiting = new SortedSet<(int Degree, int Row)>(rows.Select((row, index) => (row.Count, index)));
        for (int position = 0; position < rows.Length; position++)
        {
            int pivot = waiting.Min.Row;
            waiting.Remove(waiting.Min);
            Position[pivot] = position;
            rows[pivot].Remove(pivot, out Complex diagonal);
            _inversePivot[position] = 1 / diagonal;
            foreach ((int row, Complex upper) in rows[pivot])
            {
                waiting.Remove((rows[row].Count, row));
                rows[row].Remove(pivot, out Complex lower);
                entries.Add((row, lower / diagonal, upper / diagonal));
                foreach ((int column, Complex value) in rows[pivot])
                {
                    rows[row][column] = rows[row].GetValueOrDefault(column) - (lower / diagonal * value);
                }

                waiting.Add((rows[row].Count, row));
            }

            _start[position + 1] = entries.Count;
        }

        _later = [.. entries.Select(entry => Position[entry.Row])];
        _lower = [.. entries.Select(entry => entry.Lower)];
        _upper = [.. entries.Select(entry => entry.Upper)];
    }

    /// <summary>Where each row of the matrix stands in the vectors that are solved.</summary>
    public int[] Position { get; }

    /// <summary>Replaces b by the x of Y·x = b.</summary>
    public void Solve(Span<Complex> vector) => Solve(vector, _lower, _upper);

    /// <summary>Replaces b by the x of Yᵀ·x = b.</summary>
    public void SolveTransposed(Span<Complex> vector) => Solve(vector, _upper, _lower);

    private void Solve(Span<Complex> vector, Complex[] forward, Complex[] backward)
    {
        int[] start = _start, later = _later;
        Complex[] inversePivot = _inversePivot;
        for (int row = 0; row < inversePivot.Length; row++)
        {
            Complex value = vector[row];
            for (int entry = start[row]; entry < start[row + 1]; entry++)
            {
                vector[later[entry]] -= forward[entry] * value;
            }
        }

        for (int row = inversePivot.Length - 1; row >= 0; row--)
        {
            Complex value = vector[row] * inversePivot[row];
            for (int entry = start[row]; entry < start[row + 1]; entry++)
            {
                value -= backward[entry] * vector[later[entry]];
            }

            vector[row] = value;
        }
    }
}
