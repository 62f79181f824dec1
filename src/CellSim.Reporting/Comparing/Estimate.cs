using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CellSim.Reporting.Comparing;

/// <summary>A mean over seeds.</summary>
/// <param name="Mean">Of the values that exist.</param>
/// <param name="HalfWidth">Of its 95 % confidence interval, by Student's t; null for a single value.</param>
internal readonly record struct Estimate(double Mean, double? HalfWidth)
{
    /// <summary>Whether the interval lies wholly on one side of zero.</summary>
    public bool IsClearOfZero => Math.Abs(Mean) > HalfWidth;

    /// <summary>Null if there is no value.</summary>
    public static Estimate? Of(IEnumerable<double?> values) => values.OfType<double>().ToArray() switch
    {
        [] => null,
        [var only] => new Estimate(only, null),
        var all => new Estimate(
            all.Mean(), StudentT.InvCDF(0, 1, all.Length - 1, 0.975) * all.StandardDeviation() / Math.Sqrt(all.Length)),
    };
}
