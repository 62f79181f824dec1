using System.Text.Json.Nodes;

namespace CellSim.Reporting.Html;

internal static class BarTraces
{
    /// <summary>Adds a bar for each label. Traces stand side by side, unless they name the same slot.</summary>
    public static Chart Bars(
        this Chart chart,
        string name,
        IEnumerable<string> labels,
        IEnumerable<double?> values,
        string colour,
        string? slot = null)
    {
        chart.Layout["xaxis"]!["type"] = "category";
        return chart.Add(new JsonObject
        {
            ["type"] = "bar",
            ["name"] = Chart.Literal(name),
            ["x"] = Chart.Labels(labels),
            ["y"] = Chart.Numbers(values),
            ["offsetgroup"] = slot ?? name,
            ["marker"] = new JsonObject { ["color"] = colour },
        });
    }
}
