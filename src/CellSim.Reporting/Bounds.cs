namespace CellSim.Reporting;

/// <summary>The values that a figure can take, with both ends.</summary>
internal sealed record Bounds(double Least, double Most)
{
    public static Bounds Any { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public static Bounds NotNegative { get; } = new(0, double.PositiveInfinity);

    public static Bounds Share { get; } = new(0, 1);

    /// <summary>What one such figure less another can be.</summary>
    public Bounds OfDifference() => new(Least - Most, Most - Least);
}
