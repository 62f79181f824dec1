namespace CellSim.Reporting.Planning;

/// <summary>Numbers and words as every kind of study prints them.</summary>
internal static class StudyTerms
{
    /// <summary>Null if either is missing, or the base is zero.</summary>
    public static double? Ratio(double? value, double? basis) => basis is null or 0 ? null : value / basis;

    /// <summary>All items that share the lowest value but for rounding, so that their order never picks a winner.</summary>
    public static T[] Lowest<T>(IReadOnlyList<T> items, Func<T, double> value)
    {
        double lowest = items.Min(value);
        return [.. items.Where(item => value(item) <= lowest + (1e-9 * Math.Max(1, Math.Abs(lowest))))];
    }

    public static string Signed(double? share) => share is null ? "–" : $"{100 * share:+0.0;-0.0;0.0} %";

    public static string Fixed(double? value, string format = "0.00") =>
        value?.ToString(format, System.Globalization.CultureInfo.InvariantCulture) ?? "–";

    /// <summary>Without a unit, which the sentence or the column's heading gives.</summary>
    public static string Whole(double? value) => Fixed(value, "#,0");
}
