namespace CellSim.Core.Randomness;

/// <summary>
/// One random number per step for an entity and a purpose. It keeps no state, so every strategy meets the same faults,
/// whatever it did before.
/// </summary>
internal readonly struct StepDraws(long seed, string entity, string purpose)
{
    private readonly ulong _key = SeededRandom.KeyOf(seed, entity, purpose);

    /// <summary>Uniform from 0, included, to 1, excluded.</summary>
    public double Uniform(long step) => SeededRandom.UniformAt(_key, step);

    /// <summary>Never for a probability of zero.</summary>
    public bool Happens(long step, double probability) => probability > 0 && Uniform(step) < probability;

    public double Normal(long step) => SeededRandom.NormalFrom(Uniform(2 * step), Uniform((2 * step) + 1));
}
