using System.Numerics;

namespace CellSim.Core.Flexibility;

/// <summary>
/// What a device, household, district or portfolio can provide from the coming step on. Up is positive (less
/// consumption or more feed-in) and down is negative. Both count from the course that the provider takes anyway,
/// which deviates from its baseline by <see cref="ReboundKw"/>.
/// </summary>
/// <remarks>The simulation reuses an offer from step to step. Copy what you want to keep.</remarks>
public sealed class Offer
{
    /// <summary>Less power than this is rounding noise: it is neither offered nor dispatched.</summary>
    internal const double NegligibleKw = 1e-9;

    // The up curve, then the down curve. Entries beyond Steps are zero, so that sums need no length.
    private readonly double[] _curvesKw;

    /// <summary>Makes an offer from its two curves, for example to test a strategy.</summary>
    /// <param name="upKw">Zero or more, never growing with the duration.</param>
    /// <param name="downKw">Zero or less, never growing in size; as many entries as <paramref name="upKw"/>.</param>
    /// <param name="reboundKw">See <see cref="ReboundKw"/>.</param>
    /// <param name="owedKwh">See <see cref="OwedKwh"/>.</param>
    /// <exception cref="ArgumentException">The curves break these rules.</exception>
    public Offer(ReadOnlySpan<double> upKw, ReadOnlySpan<double> downKw, double reboundKw, double owedKwh)
    {
        if (upKw.IsEmpty || upKw.Length != downKw.Length)
        {
            throw new ArgumentException("Both curves need the same number of entries, at least one.", nameof(downKw));
        }

        RequireCurve(upKw, 1, nameof(upKw));
        RequireCurve(downKw, -1, nameof(downKw));
        _curvesKw = [.. upKw, .. downKw];
        Steps = upKw.Length;
        ReboundKw = reboundKw;
        OwedKwh = owedKwh;
    }

    /// <summary>An offer of nothing, with room for a horizon.</summary>
    internal Offer(int horizonSteps) => _curvesKw = new double[2 * horizonSteps];

    /// <summary>The length of both curves: the horizon, cut at the end of the run.</summary>
    public int Steps { get; private set; }

    /// <summary>Entry <c>i</c> is the largest up power that can be held for <c>i + 1</c> steps.</summary>
    public ReadOnlySpan<double> UpKw => WritableUpKw;

    /// <summary>Entry <c>i</c> is the largest down power, negative, that can be held for <c>i + 1</c> steps.</summary>
    public ReadOnlySpan<double> DownKw => WritableDownKw;

    /// <summary>Baseline minus expected power in the coming step if nothing is dispatched.</summary>
    public double ReboundKw { get; internal set; }

    /// <summary>
    /// Electricity to draw on top of the baseline to get the stores back to their baseline state; negative when
    /// they hold more than it.
    /// </summary>
    public double OwedKwh { get; internal set; }

    internal Span<double> WritableUpKw => _curvesKw.AsSpan(0, Steps);

    internal Span<double> WritableDownKw => _curvesKw.AsSpan(_curvesKw.Length / 2, Steps);

    /// <summary>The curve on the side of a power: up for a positive one, otherwise down.</summary>
    /// <param name="powerKw">Only its sign counts.</param>
    public ReadOnlySpan<double> Toward(double powerKw) => powerKw > 0 ? UpKw : DownKw;

    /// <summary>For how many steps a power can be held; zero if it lies outside the offer.</summary>
    /// <param name="powerKw">Positive for up, negative for down.</param>
    public int StepsHeld(double powerKw)
    {
        ReadOnlySpan<double> curve = Toward(powerKw);
        double size = Math.Abs(powerKw);
        int steps = curve.Length;
        while (steps > 0 && Math.Abs(curve[steps - 1]) < size)
        {
            steps--;
        }

        return steps;
    }

    /// <summary>The nearest power that lies inside the one-step offer.</summary>
    /// <param name="powerKw">Positive for up, negative for down.</param>
    public double Limit(double powerKw) => Steps == 0 ? 0 : Math.Clamp(powerKw, DownKw[0], UpKw[0]);

    /// <summary>Becomes an offer of nothing over the given number of steps.</summary>
    internal void Clear(int steps)
    {
        Array.Clear(_curvesKw);
        Steps = steps;
        ReboundKw = 0;
        OwedKwh = 0;
    }

    /// <summary>The best composition of two providers is the element-wise sum (Maitanova 2024a, eq. 12).</summary>
    internal void Add(Offer other)
    {
        Span<double> sum = _curvesKw;
        ReadOnlySpan<double> added = other._curvesKw;
        int index = 0;
        for (; index <= sum.Length - Vector<double>.Count; index += Vector<double>.Count)
        {
            (new Vector<double>(sum[index..]) + new Vector<double>(added[index..])).CopyTo(sum[index..]);
        }

        for (; index < sum.Length; index++)
        {
            sum[index] += added[index];
        }

        ReboundKw += other.ReboundKw;
        OwedKwh += other.OwedKwh;
    }

    internal Offer Copy()
    {
        var copy = new Offer(_curvesKw.Length / 2) { Steps = Steps, ReboundKw = ReboundKw, OwedKwh = OwedKwh };
        _curvesKw.CopyTo(copy._curvesKw, 0);
        return copy;
    }

    private static void RequireCurve(ReadOnlySpan<double> curve, int sign, string name)
    {
        double limit = double.MaxValue;
        foreach (double powerKw in curve)
        {
            double size = sign * powerKw;
            if (!(size >= 0 && size <= limit))
            {
                throw new ArgumentException("A curve is finite, keeps its sign and never grows in size.", name);
            }

            limit = size;
        }
    }
}
