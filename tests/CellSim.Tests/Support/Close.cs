namespace CellSim.Tests.Support;

internal static class Close
{
    /// <summary>Asserts that two series have the same length and agree within a tolerance.</summary>
    public static void To(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-9) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= tolerance);
}
