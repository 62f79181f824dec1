using System.Globalization;
using CellSim.Tests.Support;

namespace CellSim.Tests.Assessment;

/// <summary>Runs commands on <see cref="SmallScenario"/>'s home, with hourly series that a test gives.</summary>
internal sealed class AssessBench : IDisposable
{
    public const string Battery = $"{SmallScenario.Home}.battery";

    private readonly List<string> _settings = [];

    public Scratch Scratch { get; } = new();

    /// <summary>Declares a series, and makes the period as long. NaN is a gap. The request is called <c>ask</c>.</summary>
    public AssessBench Series(string name, double[] values, string unit = "kW")
    {
        static string Stamp(int hour) => $"{new DateTime(2019, 1, 1).AddHours(hour):s}+01:00";
        Scratch.Write($"{name}.csv", "time,value\n" + string.Concat(values.Select((value, hour) =>
            $"{Stamp(hour)},{(double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture))}\n")));
        return Set(
            $"series.{name}={{file: {name}.csv, unit: '{unit}', gaps: keep, short_gap: 0s}}",
            $"time.end={Stamp(values.Length)}",
            "series.load={constant: 0, unit: kW}");
    }

    public AssessBench Set(params string[] assignments)
    {
        _settings.AddRange(assignments.SelectMany(each => new[] { "--set", each }));
        return this;
    }

    public string[] Line(string command, params string[] options) =>
        [command, SmallScenario.WriteTo(Scratch), .. _settings, "--out", Scratch.PathOf("out"), .. options];

    public Task<ToolResult> AssessAsync(params string[] options) => Tool.SucceedAsync(Line("assess", options));

    /// <summary>A column of a result file, from the rows of one provider.</summary>
    public string[] Texts(string file, string column, string provider = "home")
    {
        Table table = Scratch.Csv($"out/{file}");
        return [.. table.Texts(column).Zip(table.Texts("provider"))
            .Where(row => row.Second == provider).Select(row => row.First)];
    }

    public double[] Numbers(string file, string column, string provider = "home") =>
        Array.ConvertAll(Texts(file, column, provider), text => double.Parse(text, CultureInfo.InvariantCulture));

    /// <summary>Columns of a file that has one row for the provider.</summary>
    public double[] Row(string file, string provider, params string[] columns) =>
        Array.ConvertAll(columns, column => Assert.Single(Numbers(file, column, provider)));

    public void Dispose() => Scratch.Dispose();
}
