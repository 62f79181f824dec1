namespace CellSim.Core;

/// <summary>What is put down to rounding when two computed values are compared.</summary>
internal static class Rounding
{
    /// <summary>A power that misses its target by no more than this has met it.</summary>
    public const double Kw = 1e-6;
}
