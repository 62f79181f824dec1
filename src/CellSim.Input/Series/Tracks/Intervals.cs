using CellSim.Input.Series.Stamps;
using CellSim.Input.Times;
using NodaTime;

namespace CellSim.Input.Series.Tracks;

/// <summary>Decides how long each row lasts, and so where rows are missing.</summary>
internal sealed record Intervals
{
    /// <summary>So many equal distances in a row are a change of resolution, not gaps.</summary>
    private const int ShortestRun = 6;

    /// <summary>By this share of a step, a logger's stamps may miss its beat.</summary>
    private const double Jitter = 0.05;

    private readonly Timeline _timeline;
    private readonly long[] _distances;
    private readonly bool[] _isInRun;

    public Intervals(Timeline timeline, Reading reading)
    {
        _timeline = timeline;
        List<Sample> samples = timeline.Samples;
        _distances = new long[samples.Count - 1];
        for (int index = 0; index < _distances.Length; index++)
        {
            _distances[index] = samples[index + 1].At - samples[index].At;
        }

        long? apart = _distances is [var first, ..] && 2 * _distances.AsSpan().Count(first) > _distances.Length
            ? first
            : Median(_distances);
        long? stated = Median(samples.FindAll(each => each.Until is not null).Select(each => each.Until!.Value - each.At));
        Usual = reading.Options.Interval?.BclCompatibleTicks
            ?? (apart > stated + TimeSpan.TicksPerMinute ? stated : apart ?? stated)
            ?? throw reading.Refusal(
                samples[0].Line,
                "One row does not show how long its value lasts.",
                $"Give more rows, or {reading.Setting("interval", "15min")}.");
        _isInRun = reading.Options.Interval is null ? Runs(_distances) : new bool[_distances.Length];

        // A logger without a fixed beat has no missing rows: its value holds until the next, short of a long silence.
        int offBeat = !_isInRun.Contains(false) ? 0 : _distances
            .Where((distance, index) => !_isInRun[index] && Math.Abs(Math.IEEERemainder(distance, Usual)) > Jitter * Usual)
            .Count();
        bool isIrregular = offBeat > 0.1 * _distances.Length && reading.Options.Interval is null;
        LongestHeld = Math.Max(Usual * 3 / 2, isIrregular ? reading.Options.ShortGap.BclCompatibleTicks : 0);
        IsEven = Array.TrueForAll(_distances, distance => distance == Usual || distance % Usual == 0);
        Describe(reading);
    }

    /// <summary>The usual length of a row, in ticks.</summary>
    public long Usual { get; }

    /// <summary>Every stamp lies a whole number of usual lengths from the first.</summary>
    public bool IsEven { get; }

    /// <summary>The longest time to the next row that leaves no gap, in ticks.</summary>
    private long LongestHeld { get; init; }

    public static long? Median(IEnumerable<long> lengths) =>
        lengths.Order().ToArray() is [_, ..] sorted ? sorted[(sorted.Length - 1) / 2] : null;

    /// <summary>For each distance, whether it is one of so many equal ones in a row that they are a beat of their own.</summary>
    public static bool[] Runs(long[] distances)
    {
        bool[] isInRun = new bool[distances.Length];
        for (int from = 0, to = 1; to <= distances.Length; to++)
        {
            if (to == distances.Length || distances[to] != distances[from])
            {
                Array.Fill(isInRun, to - from >= ShortestRun, from, to - from);
                from = to;
            }
        }

        return isInRun;
    }

    /// <summary>The same rows, if a value may hold for at least this many ticks.</summary>
    public Intervals HoldingUpTo(long ticks) => this with { LongestHeld = Math.Max(LongestHeld, ticks) };

    /// <summary>Whether the time from a row to the next one is a single interval.</summary>
    public bool IsUnbroken(int index) => _distances[index] <= LongestHeld || _isInRun[index];

    /// <summary>A piece per row, with its number converted, and one for each stretch that no row covers.</summary>
    /// <param name="mark">Where the stamps lie. A level holds from its stamp on, whatever the file calls that.</param>
    /// <param name="unit">Of the file's numbers.</param>
    public List<Piece> Pieces(StampMark mark, Unit unit)
    {
        List<Sample> samples = _timeline.Samples;
        var pieces = new List<Piece>(samples.Count + _distances.Count(distance => distance > Usual));
        for (int index = 0; index < samples.Count; index++)
        {
            Sample sample = samples[index];
            (long from, long to) = mark == StampMark.End ? (StartBefore(index), sample.At) : (sample.At, EndAfter(index));
            if (pieces.Count > 0 && pieces[^1].To < from)
            {
                pieces.Add(new Piece(pieces[^1].To, from, double.NaN, sample.Line));
            }

            pieces.Add(new Piece(from, to, unit.Convert(sample.Value, (double)(to - from) / TimeSpan.TicksPerHour), sample.Line));
        }

        return pieces;
    }

    private void Describe(Reading reading)
    {
        List<Sample> samples = _timeline.Samples;
        string usual = DurationText.Format(Duration.FromSeconds(Math.Round((double)Usual / TimeSpan.TicksPerSecond)));
        reading.Note(IsEven ? $"Rows are {usual} apart." : $"Rows are about {usual} apart, and each lasts until the next.");
        int change = Enumerable.Range(0, _distances.Length)
            .FirstOrDefault(index => _isInRun[index] && _distances[index] > LongestHeld, -1);
        if (change >= 0 && samples[change].Until is null)
        {
            reading.Warn(
                samples[change].Line,
                $"Here rows are {DurationText.Format(Duration.FromTicks(_distances[change]))} apart instead of {usual}, and are "
                + "taken to last that long.",
                $"If rows are missing instead, say {reading.Setting("interval", usual)}.");
        }
    }

    private long StartBefore(int index) =>
        index > 0 && IsUnbroken(index - 1) ? _timeline.Samples[index - 1].At : Beyond(index, -1);

    private long EndAfter(int index)
    {
        Sample sample = _timeline.Samples[index];
        long? next = index < _distances.Length ? sample.At + _distances[index] : null;
        if (sample.Until is not { } until)
        {
            return next is not null && IsUnbroken(index) ? next.Value : Beyond(index, 1);
        }

        // An end such as 00:14 or 00:14:59 means 00:15.
        long meant = next ?? sample.At + Usual;
        bool isJustShort = meant > until && meant - until <= Math.Min(TimeSpan.TicksPerMinute, (until - sample.At) / 2);
        return isJustShort ? meant : Math.Min(until, next ?? until);
    }

    /// <summary>The far end of a row with no neighbour on that side. Days and months follow the calendar.</summary>
    private long Beyond(int index, int direction)
    {
        long at = _timeline.Samples[index].At;
        LocalDateTime local = Instant.FromUnixTimeTicks(at).InZone(_timeline.Zone).LocalDateTime;
        int inner = direction > 0 ? index - 1 : index;
        long length = inner >= 0 && inner < _distances.Length && _isInRun[inner] ? _distances[inner] : Usual;
        Period? period = ((double)length / TimeSpan.TicksPerDay) switch
        {
            >= 27.9 and <= 31.1 => Period.FromMonths(direction),
            > 0.95 and < 1.05 when !IsEven || local.TickOfDay == 0 => Period.FromDays(direction),
            _ => null,
        };
        long end = period is null
            ? at + (direction * length)
            : _timeline.Zone.AtLeniently(local + period).ToInstant().ToUnixTimeTicks();
        int outer = direction > 0 ? index : index - 1;
        return outer >= 0 && outer < _distances.Length ? Math.Clamp(end, at - _distances[outer], at + _distances[outer]) : end;
    }
}
