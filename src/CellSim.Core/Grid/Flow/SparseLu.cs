using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CellSim.Core.Grid.Flow;

/// <summary>
/// The factors L·D·U of a sparse admittance matrix. Rows are eliminated by least degree, so a radial grid gets no
/// fill-in and a loop one entry per node. Among equals the longest waiting goes first, which interleaves the feeders, so that
/// the processor can work on several at once. Such a matrix needs no pivoting. Solving allocates nothing.
/// </summary>
internal sealed class SparseLu
{
    // Entries _start[k] up to _start[k + 1] tie the k-th eliminated row to the later rows in _later.
    private readonly int[] _start;
    private readonly int[] _later;
    private readonly Factor[] _lower;
    private readonly Factor[] _upper;
    private readonly Factor[] _inversePivot;

    /// <param name="rows">Each row's entries by column, symmetric in structure. Used up.</param>
    public SparseLu(SortedDictionary<int, Complex>[] rows)
    {
        Position = new int[rows.Length];
        _start = new int[rows.Length + 1];
        _inversePivot = new Factor[rows.Length];
        var entries = new List<(int Row, Complex Lower, Complex Upper)>();
        int[] since = new int[rows.Length];
        var waiting = new SortedSet<(int Degree, int Since, int Row)>(rows.Select((row, index) => (row.Count, 0, index)));
        for (int position = 0; position < rows.Length; position++)
        {
            int pivot = waiting.Min.Row;
            waiting.Remove(waiting.Min);
            Position[pivot] = position;
            rows[pivot].Remove(pivot, out Complex diagonal);
            _inversePivot[position] = new Factor(1 / diagonal);
            foreach ((int row, Complex upper) in rows[pivot])
            {
                waiting.Remove((rows[row].Count, since[row], row));
                rows[row].Remove(pivot, out Complex lower);
                entries.Add((row, lower / diagonal, upper / diagonal));
                foreach ((int column, Complex value) in rows[pivot])
                {
                    rows[row][column] = rows[row].GetValueOrDefault(column) - (lower / diagonal * value);
                }

                waiting.Add((rows[row].Count, since[row] = position + 1, row));
            }

            _start[position + 1] = entries.Count;
        }

        _later = [.. entries.Select(entry => Position[entry.Row])];
        _lower = [.. entries.Select(entry => new Factor(entry.Lower))];
        _upper = [.. entries.Select(entry => new Factor(entry.Upper))];
    }

    /// <summary>Where each row of the matrix stands in the vectors that are solved.</summary>
    public int[] Position { get; }

    /// <summary>Replaces b by the x of Y·x = b.</summary>
    public void Solve(Span<Complex> vector) => Solve(vector, _lower, _upper);

    /// <summary>Replaces b by the x of Yᵀ·x = b.</summary>
    public void SolveTransposed(Span<Complex> vector) => Solve(vector, _upper, _lower);

    private void Solve(Span<Complex> numbers, Factor[] forward, Factor[] backward)
    {
        Span<Vector128<double>> vector = MemoryMarshal.Cast<Complex, Vector128<double>>(numbers);
        int[] start = _start, later = _later;
        Factor[] inversePivot = _inversePivot;
        for (int row = 0, entry = 0; row < inversePivot.Length; row++)
        {
            Vector128<double> value = vector[row];
            for (int end = start[row + 1]; entry < end; entry++)
            {
                vector[later[entry]] -= forward[entry].Times(value);
            }
        }

        for (int row = inversePivot.Length - 1, entry = later.Length - 1; row >= 0; row--)
        {
            Vector128<double> value = inversePivot[row].Times(vector[row]);
            for (int first = start[row]; entry >= first; entry--)
            {
                value -= backward[entry].Times(vector[later[entry]]);
            }

            vector[row] = value;
        }
    }

    /// <summary>A complex number, laid out for multiplying with vector instructions.</summary>
    private readonly struct Factor(Complex value)
    {
        private readonly Vector128<double> _real = Vector128.Create(value.Real);
        private readonly Vector128<double> _imaginary = Vector128.Create(-value.Imaginary, value.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<double> Times(Vector128<double> other) =>
            (_real * other) + (_imaginary * Vector128.Shuffle(other, Vector128.Create(1L, 0L)));
    }
}
