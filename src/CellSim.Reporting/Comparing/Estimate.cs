using System.Text.Json.Nodes;
using CellSim.Reporting.Html;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CellSim.Reporting.Comparing;

/// <summary>A mean over seeds, with its 95 % confidence interval.</summary>
/// <param name="Mean">Of the values that exist.</param>
/// <param name="HalfWidth">Of the interval by Student's t, before it is cut; null for a single value.</param>
/// <param name="Bounds">The interval is cut to these. The true mean lies within them, so that costs no confidence.</param>
internal readonly record struct Estimate(double Mean, double? HalfWidth, Bounds Bounds)
{
    public double? Low => HalfWidth is { } half ? Math.Max(Mean - half, Bounds.Least) : null;

    public double? High => HalfWidth is { } half ? Math.Min(Mean + half, Bounds.Most) : null;

    /// <summary>Whether the interval lies wholly on one side of zero.</summary>
    public bool IsClearOfZero => Math.Abs(Mean) > HalfWidth;

    /// <summary>Null if there is no value.</summary>
    public static Estimate? Of(IEnumerable<double?> values, Bounds? bounds = null) => values.OfType<double>().ToArray() switch
    {
        [] => null,
        [var only] => new Estimate(only, null, bounds ?? Bounds.Any),
        var all => new Estimate(
            all.Mean(),
            StudentT.InvCDF(0, 1, all.Length - 1, 0.975) * all.StandardDeviation() / Math.Sqrt(all.Length),
            bounds ?? Bounds.Any),
    };

    /// <summary>The intervals as a plotly.js trace's <c>error_y</c>.</summary>
    public static JsonObject ErrorBars(IReadOnlyList<Estimate?> estimates, double factor = 1) => new()
    {
        ["array"] = Chart.Numbers(estimates.Select(each => factor * (each?.High - each?.Mean))),
        ["arrayminus"] = Chart.Numbers(estimates.Select(each => factor * (each?.Mean - each?.Low))),
        ["thickness"] = 1,
    };

    /// <summary>Such as "80 ± 5", or "98 (93 to 100)" if the interval is cut.</summary>
    public string Show(Func<double, string> digits) => (HalfWidth, Low, High) switch
    {
        ({ } half, { } low, { } high) when low > Mean - half || high < Mean + half =>
            $"{digits(Mean)} ({digits(low)} to {digits(high)})",
        ({ } half, _, _) => $"{digits(Mean)} ± {digits(half)}",
        _ => digits(Mean),
    };
}
