using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace CellSim.Input.Times;

/// <summary>Lengths of time as users write them: <c>30s</c>, <c>15min</c>, <c>1.5 h</c>, <c>2d</c>.</summary>
internal static partial class DurationText
{
    /// <summary>Null if the text is no number with a unit.</summary>
    public static Duration? Parse(string text)
    {
        Match match = Pattern().Match(text);
        if (!match.Success)
        {
            return null;
        }

        double unitMs = char.ToLowerInvariant(match.Groups["unit"].Value[0]) switch
        {
            's' => 1_000,
            'm' => 60_000,
            'h' => 3_600_000,
            _ => 86_400_000,
        };
        return Duration.FromMilliseconds(
            Math.Round(unitMs * double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture)));
    }

    public static string Format(Duration duration) => duration switch
    {
        { TotalHours: var hours } when hours != 0 && double.IsInteger(hours) => $"{hours}h",
        { TotalMinutes: var minutes } when double.IsInteger(minutes) => $"{minutes}min",
        _ => $"{duration.TotalSeconds}s",
    };

    [GeneratedRegex(
        @"^\s*(?<number>[+-]?[0-9]{1,6}(\.[0-9]{1,9})?)\s*(?<unit>s|sec|seconds?|m|min|minutes?|h|hours?|d|days?)\s*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
