using System.Security.Cryptography;
using System.Text.Json.Nodes;
using CellSim.Tests.Support;
using Parquet.Serialization;
using static CellSim.Tests.Support.SmallScenario;

namespace CellSim.Tests.Cli;

public sealed class RunCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_result_files_match_a_hand_calculation()
    {
        // The battery holds 5 kWh, so it gives 3 kW, then 2 of 3, and at last takes 1.
        ToolResult result = await RunAsync();

        Table steps = _scratch.Csv("out/steps.csv");
        Assert.Equal("2019-01-01T01:00:00+01:00", steps.Texts("time")[1]);
        Close.To([3, 3, 0, -1], steps.Numbers("request_kw"));
        Close.To([4, 2, 0, 0], steps.Numbers("offer_up_kw"));
        Close.To([-4, -4, -4, -4], steps.Numbers("offer_down_kw"));
        Close.To([3, 2, 0, -1], steps.Numbers("dispatched_kw"));
        Close.To([0, 0, 0, 0], steps.Numbers("rebound_kw"));
        Close.To([3, 2, 0, -1], steps.Numbers("delivered_kw"));
        Close.To([0.5, 1, 1.5, 2], steps.Numbers("baseline_kw"));
        Close.To([-2.5, -1, 1.5, 3], steps.Numbers("actual_kw"));
        string[] keys =
        [
            "steps", "households", "requested_up_kwh", "requested_down_kwh", "coverage", "rebound_kwh", "unmet_heat_kwh",
            "energy_balance_error_kwh", "owed_kwh",
        ];
        Close.To([4, 1, 6, -1, 2.0 / 3, 0, 0, 0, 4], keys.Select(key => (double)_scratch.Json("out/summary.json")[key]!));
        string[] columns = ["delivered_up_kwh", "delivered_down_kwh", "import_kwh", "export_kwh", "load_kwh", "battery_kwh"];
        Close.To([5, -1, 4.5, 3.5, 5, 10], columns.Select(column => _scratch.Csv("out/households.csv").Numbers(column).Single()));
        Assert.Contains("66.7 %", result.Output);
        Assert.Contains("66.7 %", _scratch.Read("out/report.html"));
        Assert.DoesNotContain("Generated data", result.Output);
    }

    [Fact]
    public async Task Districts_parquet_has_a_row_per_step_and_district()
    {
        await RunAsync("--set", "districts.0.count=2");

        await using FileStream file = File.OpenRead(_scratch.PathOf("out/districts.parquet"));
        IList<Dictionary<string, object>> rows = (await ParquetSerializer.DeserializeUntypedAsync(file)).Data;

        Assert.Equal(("north-2", new DateTime(
            2019, 1, 1, 0, 0, 0, DateTimeKind.Utc)), ((string)rows[3]["district"], (DateTime)rows[3]["time"]));
        Close.To([1.5, 1.5, 1.5, 1.5, 0, 0, -0.5, -0.5], rows.Select(row => (double)row["delivered_kw"]));
    }

    [Fact]
    public async Task Run_json_has_the_version_the_seed_and_the_inputs_hashes()
    {
        await RunAsync("--set", "seed=7");

        JsonNode run = _scratch.Json("out/run.json");
        Assert.Equal(7, (int)run["seed"]!);
        Assert.Matches(@"^\d+\.\d+\.\d+", (string)run["version"]!);
        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(_scratch.PathOf("data.csv")))),
            (string)run["inputs"]![1]!["sha256"]!);
    }

    [Fact]
    public async Task A_trace_shows_a_devices_store_and_curves_and_goes_when_it_is_outdated()
    {
        await RunAsync("--trace", "home/bat*", "--trace-curves");

        Assert.Equal("north/home/battery", _scratch.Csv("out/trace.csv").Texts("device")[0]);
        Close.To([5, 2, 0, 0], _scratch.Csv("out/trace.csv").Numbers("stored_kwh"));
        Close.To([4, 2.5, 2, 1, 0, 0, 0], _scratch.Csv("out/trace-curves.csv").Numbers("up_kw"));

        await RunAsync();

        Assert.False(File.Exists(_scratch.PathOf("out/trace.csv")));
    }

    [Fact]
    public async Task The_built_in_town_is_labelled_as_generated_and_equal_runs_give_equal_files()
    {
        string[] week = ["run", "--set", "time.end=2025-01-04", "--out"];
        ToolResult result = await Tool.SucceedAsync([.. week, _scratch.PathOf("one"), "--threads", "1"]);
        await Tool.SucceedAsync([.. week, _scratch.PathOf("two"), "--threads", "2"]);

        Assert.Contains("Generated data", result.Output);
        Assert.Contains("Generated data", _scratch.Read("one/report.html"));
        Assert.True((bool)_scratch.Json("one/summary.json")["generated_data"]!);
        Assert.Equal(200, _scratch.Csv("one/households.csv").Numbers("load_kwh").Distinct().Count());
        string[] files = ["steps.csv", "summary.json", "households.csv", "districts.parquet", "report.html"];
        Assert.All(files, name => Assert.Equal(
            SHA256.HashData(File.ReadAllBytes(_scratch.PathOf($"one/{name}"))),
            SHA256.HashData(File.ReadAllBytes(_scratch.PathOf($"two/{name}")))));
    }

    [Fact]
    public async Task Unmet_heat_is_reported_and_warned_of()
    {
        // 0.5, 1, 1.5 and 2 kW of demand against 0.6 kW of heat.
        ToolResult result = await RunAsync(
            "--set",
            $"{Home}.heat_pump={{electric_kw: 0.2, cop: 3, heat_demand: {{series: load}}, storage: {{capacity_kwh: 0}}}}");

        Assert.Equal(2.7, (double)_scratch.Json("out/summary.json")["unmet_heat_kwh"]!, 1e-9);
        Assert.Contains("warning: Heat pumps left 2.7 kWh", result.Error);
    }

    [Fact]
    public async Task Users_names_stay_text()
    {
        string path = _scratch.Write("a&b.yaml", Yaml.Replace("name: home", "name: '=1+1,\"x\"'"));
        WriteTo(_scratch);

        await Tool.SucceedAsync("run", path, "--out", _scratch.PathOf("out"));

        Assert.Equal(["'=1+1,\"x\""], _scratch.Csv("out/households.csv").Texts("household"));
        Assert.Contains("from a&amp;b</h1>", _scratch.Read("out/report.html"));
    }

    [Fact]
    public async Task Earlier_results_survive_bad_input_and_an_interruption()
    {
        await RunAsync();
        string[] before = Snapshot();
        string[] again = ["run", _scratch.PathOf("scenario.yaml"), "--out", _scratch.PathOf("out"), "--set"];

        await Tool.RefusedAsync([.. again, "requests.scale=much"]);
        ToolResult interrupted = await Tool.RunAsync([.. again, "requests.scale=2"], new CancellationToken(canceled: true));

        Assert.Equal(130, interrupted.Status);
        Assert.Equal(before, Snapshot());
    }

    [Fact]
    public async Task A_result_never_replaces_an_input()
    {
        _scratch.Write("steps.csv", Csv);
        string path = WriteTo(_scratch, Yaml.Replace("data.csv", "steps.csv"));

        Assert.Contains("would be replaced", await Tool.RefusedAsync("run", path, "--out", _scratch.Root));
        Assert.Equal(Csv, _scratch.Read("steps.csv"));
    }

    [Fact]
    public async Task Init_writes_a_scenario_that_checks_and_runs_and_never_overwrites_it()
    {
        string folder = _scratch.PathOf("study"), path = Path.Combine(folder, "scenario.yaml");
        await Tool.SucceedAsync("init", folder);

        Assert.Contains("20 households in 1 district", (await Tool.SucceedAsync("check", path)).Output);
        await Tool.SucceedAsync(
            "run", path, "--out", _scratch.PathOf("out"), "--set", "time.end=2025-01-02", "--log", _scratch.PathOf("log"));
        Assert.Contains("Finished in", _scratch.Read("log"));
        await File.WriteAllTextAsync(path, "mine");
        Assert.Contains("exists already", await Tool.RefusedAsync("init", folder));
        Assert.Equal("mine", await File.ReadAllTextAsync(path));
    }

    private Task<ToolResult> RunAsync(params string[] more) =>
        Tool.SucceedAsync(["run", WriteTo(_scratch), "--out", _scratch.PathOf("out"), .. more]);

    private string[] Snapshot() => [.. Directory.GetFileSystemEntries(_scratch.PathOf("out")).Order().Select(File.ReadAllText)];
}
