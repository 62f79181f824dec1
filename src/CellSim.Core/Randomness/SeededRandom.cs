namespace CellSim.Core.Randomness;

/// <summary>
/// A SplitMix64 stream that depends only on the seed and on what it is drawn for, so that no draw depends on
/// another's order, on the thread, or on the version of .NET.
/// </summary>
internal sealed class SeededRandom
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private ulong _state;

    /// <param name="seed">The scenario's seed.</param>
    /// <param name="entity">Who draws, such as a household's name.</param>
    /// <param name="purpose">What for, such as a scenario key.</param>
    /// <param name="index">The step, year or variant, where there is one.</param>
    public SeededRandom(long seed, string entity, string purpose, long index = 0) =>
        _state = Mix(KeyOf(seed, entity, purpose) + (ulong)index);

    public static ulong KeyOf(long seed, string entity, string purpose) =>
        Absorb(Absorb(Mix((ulong)seed + GoldenGamma), entity), purpose);

    /// <summary>The number at a position in the stream that starts from a key.</summary>
    public static double UniformAt(ulong key, long position) =>
        (Mix(key + ((ulong)position * GoldenGamma)) >> 11) * (1.0 / (1UL << 53));

    /// <summary>Standard normal from two uniform numbers, by the Box–Muller transform.</summary>
    public static double NormalFrom(double first, double second) =>
        Math.Sqrt(-2 * Math.Log(1 - first)) * Math.Cos(Math.Tau * second);

    /// <summary>Uniform from 0, included, to 1, excluded.</summary>
    public double Next()
    {
        _state += GoldenGamma;
        return UniformAt(_state, 0);
    }

    public double Between(double low, double high) => low + ((high - low) * Next());

    /// <summary>A whole number from 0, included, to <paramref name="count"/>, excluded.</summary>
    public int Below(int count) => (int)(Next() * count);

    public double Normal() => NormalFrom(Next(), Next());

    private static ulong Absorb(ulong state, string text)
    {
        foreach (char letter in text)
        {
            state = Mix(state + GoldenGamma + letter);
        }

        return Mix(state + (ulong)text.Length);
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
