using System.Text.Json.Nodes;
using CellSim.Tests.Support;

namespace CellSim.Tests.Planning;

/// <summary>Runs studies of one day that are small enough to solve by hand. The design pays an investment in tenths.</summary>
internal sealed class StudyBench : IDisposable
{
    private const string Design = """
        format: 1
        study: design
        time: { start: 2025-01-01, end: 2025-01-02, step: 60min, zone: UTC }
        series:
          one: { constant: 1, unit: kW }
          noon: { file: day.csv, column: noon, unit: kW }
          tariff: { file: day.csv, column: tariff, unit: EUR/MWh }
        buildings: [{ name: house, load: { series: one } }]
        components: {}
        economics: { import_price: 0.3, interest: 0, lifetime_years: 10 }
        representative_days: { count: 1 }
        flexibility: { durations: 1h }
        envelopes: { at: [] }
        solver: { gap: 0 }
        """;

    /// <summary><c>noon</c> is 1 from 9:00 to 15:00, and <c>tariff</c> is 0.10 a kWh before 12:00 and 0.50 after.</summary>
    public StudyBench(string study = Design)
    {
        Files.Write("study.yaml", study);
        Files.Write("day.csv", "time,noon,tariff\n" + string.Concat(Enumerable.Range(0, 24).Select(hour =>
            $"2025-01-01T{hour:00}:00Z,{(hour is >= 9 and < 15 ? 1 : 0)},{(hour < 12 ? 100 : 500)}\n")));
    }

    public Scratch Files { get; } = new();

    public string[] Arguments(string[] overrides, string? study = null) =>
    [
        "plan", study ?? Files.PathOf("study.yaml"), "--out", Files.PathOf("out"),
        .. overrides.SelectMany(each => new[] { "--set", each }),
    ];

    /// <summary>Returns summary.json.</summary>
    public async Task<JsonNode> PlanAsync(params string[] overrides)
    {
        await Tool.SucceedAsync(Arguments(overrides));
        return Files.Json("out/summary.json");
    }

    public Task<string> RefusedAsync(params string[] overrides) => Tool.RefusedAsync(Arguments(overrides));

    /// <summary>A column of a result table, in the rows of one case and duration.</summary>
    public double[] Column(string file, string column, double hours = 1, string ofCase = "reference")
    {
        Table table = Files.Csv($"out/{file}.csv");
        return [.. table.Texts("case").Zip(table.Numbers("duration_h"), table.Texts(column))
            .Where(row => row.First == ofCase && row.Second == hours)
            .Select(row => double.Parse(row.Third, System.Globalization.CultureInfo.InvariantCulture))];
    }

    /// <summary>The largest apparent power on the envelopes of one case and duration.</summary>
    public double LargestKva(double hours = 1, string ofCase = "reference") => Column("envelopes", "draw_kvar", hours, ofCase)
        .Zip(Column("envelopes", "min_draw_kw", hours, ofCase), Column("envelopes", "max_draw_kw", hours, ofCase))
        .Max(slice => double.Hypot(slice.First, Math.Max(-slice.Second, slice.Third)));

    public void Dispose() => Files.Dispose();
}
