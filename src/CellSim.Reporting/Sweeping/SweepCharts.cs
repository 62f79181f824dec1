using System.Globalization;
using System.Text.Json.Nodes;
using CellSim.Reporting.Comparing;
using CellSim.Reporting.Html;
using CellSim.Reporting.Runs;

namespace CellSim.Reporting.Sweeping;

/// <summary>Plots one figure of a sweep. Nothing is averaged but the seeds: every other key gets its own line or map.</summary>
internal sealed class SweepCharts(Sweep sweep, string figure)
{
    private const int MostLines = 14;
    private const int MostMaps = 16;
    private const int MostTableCells = 400;

    private static readonly string[] Dashes = ["solid", "dash"];

    /// <summary>A mean with its interval, in four significant digits, or in whole numbers from a thousand.</summary>
    public static string Show(Estimate? estimate)
    {
        if (estimate is not { Mean: var mean } known)
        {
            return "–";
        }

        double size = Math.Max(Math.Abs(mean), known.HalfWidth ?? 0);
        int decimals = size < 1e-9 ? 0 : Math.Clamp(3 - (int)Math.Floor(Math.Log10(size)), 0, 12);
        return known.Show(value =>
            (Math.Round(value, decimals) + 0.0).ToString($"#,0.{new string('#', decimals)}", CultureInfo.InvariantCulture));
    }

    public static Estimate? MeanOf(IEnumerable<SweptRun> seeds, string figure) =>
        Estimate.Of(seeds.Select(run => run[figure]), RunFigure.BoundsOf(figure));

    /// <summary>The runs that share their values on all axes but these, with those values in words.</summary>
    public static IGrouping<string, SweptRun>[] Cases(Sweep sweep, params int[] plotted) =>
        [.. sweep.Runs.GroupBy(run => sweep.Describe(run, OtherAxes(sweep, plotted)))];

    public ReportSection Lines(int along)
    {
        SweepAxis axis = sweep.Axes[along];
        IGrouping<string, SweptRun>[] cases = Cases(sweep, along);
        int[] points = [.. Enumerable.Range(0, axis.Values.Count).OrderBy(index => axis.Numbers?[index])];
        Estimate?[][] means = [.. cases.Take(MostLines).Select(runs => runs.ToLookup(run => run.Values[along]))
            .Select(byValue => Array.ConvertAll(points, point => MeanOf(byValue[point])))];

        // With several keys written out, a narrow screen would cut off what tells the lines apart.
        int[] others = OtherAxes(sweep, along);
        string[] names = Array.ConvertAll(cases, runs => others.Length switch
        {
            0 => figure,
            1 => runs.Key,
            _ => string.Join(", ", others.Select(other => sweep.Axes[other].Values[runs.First().Values[other]])),
        });
        var chart = new Chart(sweep.ShortName(along), figure);
        chart.Layout["xaxis"]?["type"] = axis.Numbers is null ? "category" : "linear";
        foreach ((int index, Estimate?[] line) in means.Index())
        {
            chart.Add(new JsonObject
            {
                ["mode"] = axis.Numbers is null ? "markers" : "lines+markers",
                ["name"] = Chart.Literal(names[index]),
                ["x"] = axis.Numbers is { } numbers
                    ? new JsonArray([.. points.Select(point => JsonValue.Create(numbers[point]))])
                    : Chart.Labels(axis.Values),
                ["y"] = Chart.Numbers(line.Select(each => each?.Mean)),
                ["error_y"] = Estimate.ErrorBars(line),
                ["line"] = new JsonObject { ["dash"] = Dashes[2 * index / MostLines] },
                ["marker"] = new JsonObject { ["color"] = Palette.At(index), ["symbol"] = index, ["size"] = 8 },
            });
        }

        return new ReportSection(
            $"{figure} against {sweep.ShortName(along)}",
            Explanation(cases.Length, MostLines)
            + (others.Length > 1 ? $" Each line is named by its {string.Join(", ", others.Select(sweep.ShortName))}." : ""),
            chart,
            Table(along, [.. points.Select(point => axis.Values[point])], names, means));
    }

    /// <summary>All maps have the same colours for the same values.</summary>
    public IEnumerable<ReportSection> HeatMaps(int across, int down)
    {
        (int[] columns, int[] rows) = (sweep.Axes[across].InOrder(), sweep.Axes[down].InOrder());
        string[] columnValues = Array.ConvertAll(columns, column => sweep.Axes[across].Values[column]);
        string[] rowValues = Array.ConvertAll(rows, row => sweep.Axes[down].Values[row]);
        IGrouping<string, SweptRun>[] cases = Cases(sweep, across, down);
        Estimate?[][][] maps = [.. cases.Take(MostMaps)
            .Select(runs => runs.ToLookup(run => (run.Values[down], run.Values[across])))
            .Select(cells => Array.ConvertAll(rows, row => Array.ConvertAll(columns, column => MeanOf(cells[(row, column)]))))];
        double?[] all = [.. maps.SelectMany(map => map).SelectMany(row => row).Select(cell => cell?.Mean)];
        foreach ((int index, Estimate?[][] map) in maps.Index())
        {
            var chart = new Chart(sweep.ShortName(across), sweep.ShortName(down));
            JsonObject trace =
                chart.AddHeatMap(figure, columnValues, rowValues, map.Select(row => row.Select(cell => cell?.Mean)));
            (trace["zmin"], trace["zmax"]) = (all.Min(), all.Max());
            trace["text"] = new JsonArray([.. map.Select(row => Chart.Labels(row.Select(ShowMean)))]);
            trace["hovertext"] = new JsonArray([.. map.Select(row => Chart.Labels(row.Select(Show)))]);
            trace["texttemplate"] = columns.Length <= 12 && rows.Length <= 16 ? "%{text}" : "";
            trace["hovertemplate"] = "%{x}, %{y}: %{hovertext}<extra></extra>";
            yield return new ReportSection(
                cases[index].Key is ""
                    ? $"{figure} by {sweep.ShortName(across)} and {sweep.ShortName(down)}"
                    : $"{figure} with {cases[index].Key}",
                Explanation(cases.Length, MostMaps),
                chart,
                Table(across, columnValues, Array.ConvertAll(rowValues, value => $"{sweep.ShortName(down)} = {value}"), map));
        }
    }

    /// <summary>For a cell of a map, which on a phone has no room for an interval.</summary>
    private static string ShowMean(Estimate? estimate) => Show(estimate is { } known ? known with { HalfWidth = null } : null);

    private static int[] OtherAxes(Sweep sweep, params int[] plotted) =>
        [.. Enumerable.Range(0, sweep.Axes.Count).Except(plotted).Where(axis => sweep.Axes[axis].Values.Count > 1)];

    /// <summary>
    /// A chart's numbers, which a narrow screen can't show within it. Its longer side runs down the page. Null if
    /// they are too many.
    /// </summary>
    private ReportTable? Table(int across, string[] values, string[] cases, Estimate?[][] means) =>
        means.Length * values.Length > MostTableCells ? null
        : values.Length > means.Length
            ? new ReportTable(
                [sweep.ShortName(across), .. cases.Take(means.Length)],
                [.. values.Select(IReadOnlyList<string> (value, index) => [value, .. means.Select(line => Show(line[index]))])])
            : new ReportTable(
                [sweep.ShortName(across), .. values],
                [.. means.Select(IReadOnlyList<string> (line, index) => [cases[index], .. line.Select(Show)])]);

    private Estimate? MeanOf(IEnumerable<SweptRun> seeds) => MeanOf(seeds, figure);

    private string Explanation(int cases, int shown) =>
        (sweep.Runs.DistinctBy(run => run.Seed).Count() > 1
            ? "Means over the seeds, each with its 95 % confidence interval."
            : "One run each, so there are no confidence intervals.")
        + (cases > shown ? $" Only the first {shown} of {cases:N0} cases are shown; {Sweep.TableName} has all." : "");
}
