using CellSim.Reporting.Files;
using CellSim.Reporting.Html;

namespace CellSim.Reporting.Sweeping;

/// <summary>One combination with one seed.</summary>
/// <param name="Values">The index of its value on each axis.</param>
/// <param name="Seed">Of the scenario.</param>
/// <param name="Strategy">Empty if it failed without one being named.</param>
/// <param name="Stress">Its name.</param>
/// <param name="Figures">The numbers of its summary.json, in that order; none if it failed.</param>
/// <param name="Failure">Null if it finished.</param>
internal sealed record SweptRun(
    int[] Values, long Seed, string Strategy, string Stress, OrderedDictionary<string, double?> Figures, string? Failure)
{
    public double? this[string figure] => Figures.GetValueOrDefault(figure);
}

/// <summary>The runs of a sweep, by combination and then by seed.</summary>
internal sealed record Sweep(IReadOnlyList<SweepAxis> Axes, IReadOnlyList<SweptRun> Runs)
{
    public const string TableName = "sweep.csv";

    public static readonly string[] FileNames = [TableName, HtmlReport.FileName];

    /// <summary>Such as "requests.scale = 2, strategy = merit-order".</summary>
    public string Describe(SweptRun run, IEnumerable<int> axes) =>
        string.Join(", ", axes.Select(axis => $"{ShortName(axis)} = {Axes[axis].Values[run.Values[axis]]}"));

    /// <summary>
    /// The shortest ends of an axis's paths that tell it from the others, with what owns a common key such as share. Keys that
    /// take each value together read as "heat_pump.share = car.share", since a plus would suggest their sum.
    /// </summary>
    public string ShortName(int axis) => string.Join(" = ", Axes[axis].Keys.Select(key =>
    {
        string[] parts = key.Split('.');
        return Enumerable.Range(2, Math.Max(0, parts.Length - 2))
            .Select(count => string.Join('.', parts[^count..]))
            .Select(end => end.TrimStart("*.0123456789".ToCharArray()))
            .FirstOrDefault(end =>
                Axes.SelectMany(each => each.Keys).Count(other => other.EndsWith(end, StringComparison.Ordinal)) == 1, key);
    }));

    /// <summary>A figure that only some runs have, such as those with a grid, is empty in the others.</summary>
    public void WriteTable(ResultFolder folder)
    {
        IEnumerable<Column<SweptRun>> varied =
            Axes.SelectMany((axis, index) => axis.Keys.Select(key => axis.Numbers is { } numbers
            ? new Column<SweptRun>(key, run => numbers[run.Values[index]])
            : new Column<SweptRun>(key, run => axis.Values[run.Values[index]])));
        Column<SweptRun>[] columns =
        [
            .. varied,
            new("seed", run => run.Seed),
            new("strategy", run => run.Strategy),
            new("stress", run => run.Stress),
            new("error", run => run.Failure ?? ""),
            .. Runs.SelectMany(run => run.Figures.Keys).Distinct().Select(key => new Column<SweptRun>(key, run => run[key])),
        ];
        using var table = new CsvFile<SweptRun>(folder.Create(TableName), columns.DistinctBy(column => column.Name));
        foreach (SweptRun run in Runs)
        {
            table.Write(run);
        }
    }
}
