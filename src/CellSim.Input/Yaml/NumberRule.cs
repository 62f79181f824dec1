namespace CellSim.Input.Yaml;

/// <summary>The values that a number may take.</summary>
/// <param name="Allows">The test.</param>
/// <param name="Description">The same in words, to follow "Give".</param>
internal sealed record NumberRule(Func<double, bool> Allows, string Description)
{
    /// <summary>Keeps products and sums of inputs far from overflow.</summary>
    private const double Largest = 1e12;

    public static NumberRule Any { get; } = new(value => Math.Abs(value) <= Largest, "a number within ±1e12");

    public static NumberRule NonNegative { get; } = new(value => value is >= 0 and <= Largest, "a number from 0 to 1e12");

    public static NumberRule Positive { get; } =
        new(value => value is >= 1 / Largest and <= Largest, "a number above 0, up to 1e12");

    public static NumberRule Share { get; } =
        new(value => value is >= 0 and <= 1, "a share from 0 to 1, such as 0.5 for 50 %");

    public static NumberRule Efficiency { get; } =
        new(value => value is >= 0.01 and <= 1, "a share from 0.01 to 1, such as 0.95 for 95 %");

    public static NumberRule LossRate { get; } =
        new(value => value is >= 0 and < 1, "a share from 0 to below 1, such as 0.01 for 1 % an hour");

    public static NumberRule Between(double low, double high) =>
        new(value => value >= low && value <= high, $"a number from {low} to {high}");

    public static NumberRule Whole(long low, long high) =>
        new(value => double.IsInteger(value) && value >= low && value <= high, $"a whole number from {low} to {high}");
}
