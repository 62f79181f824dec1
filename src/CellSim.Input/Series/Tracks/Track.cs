namespace CellSim.Input.Series.Tracks;

/// <summary>A stretch of time, in ticks from 1970, with its mean, or with the level at its start. NaN in a gap.</summary>
internal readonly record struct Piece(long From, long To, double Value, int Line)
{
    private readonly double _knownMean = double.NaN;

    public long Length => To - From;

    public bool IsGap => double.IsNaN(Value);

    /// <summary>The mean over a gap, where a counter tells it.</summary>
    public double? KnownMean { get => double.IsNaN(_knownMean) ? null : _knownMean; init => _knownMean = value ?? double.NaN; }
}

/// <summary>A series over pieces of any length, each of which starts where the one before it ends.</summary>
/// <param name="pieces">At least one before anything is asked.</param>
/// <param name="isLevel">Values are levels, with straight lines between them, rather than means.</param>
internal sealed class Track(List<Piece> pieces, bool isLevel)
{
    public long From => pieces[0].From;

    public long To => pieces[^1].To;

    public bool Covers(long from, long length) => from >= From && from + length <= To;

    /// <summary>A step's mean, which conserves energy, or the level at its start. NaN if any of it is unknown.</summary>
    public double Over(long from, long length)
    {
        if (!Covers(from, length))
        {
            return double.NaN;
        }

        int index = IndexAt(from);
        Piece first = pieces[index];
        if (isLevel)
        {
            return index + 1 < pieces.Count && pieces[index + 1] is { IsGap: false } next
                ? first.Value + ((next.Value - first.Value) * (from - first.From) / first.Length)
                : first.Value;
        }

        double mean = 0;
        for (; index < pieces.Count && pieces[index].From < from + length; index++)
        {
            Piece piece = pieces[index];
            mean += piece.Value * ((double)(Math.Min(from + length, piece.To) - Math.Max(from, piece.From)) / length);
        }

        return mean;
    }

    private int IndexAt(long time)
    {
        // Most files have even rows, and then the place follows from the time.
        int low = 0, high = pieces.Count - 1, guess = (int)Math.Min(high, (time - From) / Math.Max(1, pieces[0].Length));
        if (pieces[guess].From <= time && time < pieces[guess].To)
        {
            return guess;
        }

        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = pieces[middle].To <= time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
