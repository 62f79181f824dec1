using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;

namespace CellSim.Reporting.Html;

/// <summary>Colours that stay apart under colour blindness (Okabe and Ito).</summary>
internal static class Palette
{
    public const string Blue = "#0072B2";
    public const string SkyBlue = "#56B4E9";
    public const string Vermilion = "#D55E00";
    public const string Orange = "#E69F00";
    public const string Green = "#009E73";
    public const string Purple = "#CC79A7";
    public const string Ink = "#222222";
}

/// <summary>A plotly.js figure. Its JSON holds nothing random, so equal runs give equal reports.</summary>
internal sealed class Chart(string xTitle, string yTitle)
{
    private readonly JsonArray _traces = [];

    /// <summary>Merged over the defaults in report.js.</summary>
    public JsonObject Layout { get; } = new()
    {
        ["xaxis"] = new JsonObject { ["title"] = new JsonObject { ["text"] = Literal(xTitle) } },
        ["yaxis"] = new JsonObject { ["title"] = new JsonObject { ["text"] = Literal(yTitle) } },
    };

    /// <summary>Safe inside a script element: the default encoder escapes angle brackets.</summary>
    public string Json => $$"""{"data":{{_traces.ToJsonString()}},"layout":{{Layout.ToJsonString()}}}""";

    /// <summary>plotly.js reads tags in labels, so text is escaped for it too.</summary>
    public static string Literal(string text) => WebUtility.HtmlEncode(text).Replace("&quot;", "\"");

    /// <summary>Five significant digits are more than a screen shows, and keep the file small.</summary>
    public static JsonArray Numbers(IEnumerable<double?> values) =>
        [.. values.Select(value => value is { } number
            ? JsonValue.Create(double.Parse(number.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
            : null)];

    public static JsonArray Labels(IEnumerable<string> labels) =>
        [.. labels.Select(label => JsonValue.Create(Literal(label)))];

    /// <summary>Adds any plotly.js trace.</summary>
    public Chart Add(JsonObject trace)
    {
        _traces.Add(trace);
        return this;
    }

    /// <summary>Means over intervals, each drawn level from its start to the next one's.</summary>
    /// <param name="name">For the legend.</param>
    /// <param name="edges">The intervals' starts, then the end of the last.</param>
    /// <param name="values">One per interval; null leaves a gap.</param>
    /// <param name="colour">From <see cref="Palette"/>.</param>
    /// <param name="filled">An area down to zero in place of a line.</param>
    public Chart Stairs(
        string name, IEnumerable<string> edges, IEnumerable<double?> values, string colour, bool filled = false)
    {
        double?[] levels = [.. values];
        return Add(new JsonObject
        {
            ["type"] = "scatter",
            ["mode"] = "lines",
            ["name"] = Literal(name),
            ["x"] = Labels(edges),
            ["y"] = Numbers([.. levels, levels.LastOrDefault()]),
            ["line"] = new JsonObject { ["color"] = colour, ["shape"] = "hv", ["width"] = filled ? 0 : 1.3 },
            ["fill"] = filled ? "tozeroy" : "none",
            ["fillcolor"] = $"{colour}99",
        });
    }
}
