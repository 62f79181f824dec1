using System.Text.Json;
using System.Text.Json.Nodes;
using CellSim.Cli.Sweeping;
using CellSim.Tests.Support;

namespace CellSim.Tests.Sweeps;

public sealed class SweepCommandTests : IDisposable
{
    private const string Capacity = $"{SmallScenario.Home}.battery.capacity_kwh";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("a=0..0.4:0.1", "0|0.1|0.2|0.3|0.4")]
    [InlineData("a=1..-1, 7", "1|0|-1|7")]
    [InlineData("a=30min..90min:30min", "30min|60min|90min")]
    [InlineData("a=[1, 2],{ b: 1, c: 'x,y' },\"p,q\",../it's.csv,z", "[1, 2]|{ b: 1, c: 'x,y' }|\"p,q\"|../it's.csv|z")]
    public void Lists_and_ranges_give_their_values(string text, string values) =>
        Assert.Equal(values.Split('|'), VariedKey.Parse(text).Values);

    [Theory]
    [InlineData("--vary requests.scal=1,2", "--vary requests.scal=1: Unknown key 'scal'")]
    [InlineData("--vary requests.scale=0..1:0.3", "does not reach its end")]
    [InlineData("--vary requests.scale=1h..2d", "is no range")]
    [InlineData("--vary requests.scale=1,1.0", "twice")]
    [InlineData("--vary requests.scale", "lacks a key or a value")]
    [InlineData("--vary requests.scale=1 --vary requests.scale=2", "is varied twice")]
    [InlineData("--vary requests.scale=1 --figure coverge", "Did you mean 'coverage'?")]
    [InlineData("--vary requests.scale=1 --against seed", "This key is not varied")]
    [InlineData("--vary seed=1,2 --seeds 2", "are varied on their own")]
    [InlineData("--stresses storm", "no stress 'storm'")]
    [InlineData("--threads 1", "Nothing is varied")]
    public async Task A_wrong_sweep_is_refused_before_it_runs(string options, string message) => Assert.Contains(
        message,
        await Tool.RefusedAsync(["sweep", SmallScenario.WriteTo(_scratch), .. options.Split(' '), "--out", _scratch.Root]));

    [Fact]
    public async Task A_failed_run_is_a_row_and_a_limit_is_found()
    {
        ToolResult result = await Tool.SucceedAsync(
            "sweep", SmallScenario.WriteTo(_scratch), "--vary", $"{Capacity}=20,12,10,4,-1", "--figure", "shortfall_kwh",
            "--limit", "0", "--out", _scratch.Root);

        // A half-full battery is asked for 6 kWh up, and then for 1 kWh down.
        Table table = _scratch.Csv("sweep.csv");
        Assert.Equal([20, 12, 10, 4, -1], table.Numbers(Capacity));
        Assert.Equal(["0", "0", "1", "4", ""], table.Texts("shortfall_kwh"));
        Assert.Equal(["", "", "", ""], table.Texts("error")[..4]);
        Assert.Contains("capacity_kwh can't be '-1'", table.Texts("error")[4]);
        Assert.Matches(@"battery.capacity_kwh\s+12\s+exceeded at 10", result.Output);
        Assert.Matches("class=\"answer\">The last value of battery.capacity_kwh .* is 12\\.", _scratch.Read("report.html"));
        Assert.Contains("1 of 5 runs failed", _scratch.Read("report.html"));
    }

    [Theory]
    [InlineData("0.5,2,1", @"1\s+exceeded at 2")]
    [InlineData("2,0.5,1", @"1\s+exceeded at 2")]
    [InlineData("2,3", @"none\s+exceeded at 2")]
    [InlineData("x,1", @"–\s+not known at x")]
    public async Task A_limit_is_sought_along_rising_numbers_whatever_their_order(string scales, string finding)
    {
        // The battery holds 6 kWh, and is asked for 6 kWh up times the scale.
        ToolResult result = await Tool.SucceedAsync(
            "sweep", SmallScenario.WriteTo(_scratch), "--set", $"{Capacity}=12", "--vary", $"requests.scale={scales}",
            "--figure", "shortfall_kwh", "--limit", "0", "--out", _scratch.Root);

        Assert.Matches($@"requests.scale\s+{finding}", result.Output);
    }

    [Theory]
    [InlineData("12,4", "is 1 with battery.capacity_kwh = 12; none with battery.capacity_kwh = 4.")]
    [InlineData("12,13,24,4,5", "is 1 in 2 cases; 2 in 1 case; none in 2 cases.")]
    public async Task The_report_opens_with_the_limits_of_all_cases(string capacities, string answer)
    {
        // A half-full battery of 10 kW is asked for 6 kWh up times the scale.
        await Tool.SucceedAsync(
            "sweep", SmallScenario.WriteTo(_scratch), "--set", $"{SmallScenario.Home}.battery.power_kw=10",
            "--vary", "requests.scale=1,2", "--vary", $"{Capacity}={capacities}", "--against", "requests.scale",
            "--figure", "shortfall_kwh", "--limit", "0", "--out", _scratch.Root);

        Assert.Contains($"in every run {answer}", _scratch.Read("report.html"));
    }

    [Fact]
    public async Task Generated_data_is_named_even_if_the_first_run_uses_none()
    {
        ToolResult result = await Tool.SucceedAsync(
            "sweep", SmallScenario.WriteTo(_scratch), "--set", "series.sun={ generate: pv }",
            "--set", $"{SmallScenario.Home}.pv={{ series: sun }}", "--vary", $"{SmallScenario.Home}.pv.share=0,1",
            "--out", _scratch.Root);

        Assert.Contains("synthetic, not measured: sun.", result.Output);
    }

    [Fact]
    public async Task A_row_has_every_number_of_the_single_run()
    {
        string scenario = Repository.PathOf("tests/CellSim.Tests/Compatibility/format-1/scenario.yaml");
        string[] residual = ["--set", "residual_load={ series: { generate: residual_load } }"];
        await Tool.SucceedAsync([
            "sweep", scenario, .. residual, "--vary", "requests.scale=0.5,2", "--vary", "seed=3,8", "--stresses", "all",
            "--strategies", "merit-order", "--out", _scratch.Root]);
        await Tool.SucceedAsync([
            "run", scenario, .. residual, "--set", "requests.scale=2", "--set", "seed=3", "--stress", "all",
            "--strategy", "merit-order", "--out", _scratch.PathOf("single")]);

        Table table = _scratch.Csv("sweep.csv");
        KeyValuePair<string, JsonNode?>[] numbers = [.. _scratch.Json("single/summary.json").AsObject()
            .Where(entry => entry.Value is null || entry.Value.GetValueKind() == JsonValueKind.Number)];
        Assert.Equal([(0.5, 3), (0.5, 8), (2, 3), (2, 8)], table.Numbers("requests.scale").Zip(table.Numbers("seed")));
        Assert.Superset(
            new HashSet<string> { "fdi", "max_loading", "households" }, numbers.Select(entry => entry.Key).ToHashSet());
        Assert.All(numbers, entry =>
            Assert.Equal((double?)entry.Value, table.Texts(entry.Key)[2] is { Length: > 0 } text ? double.Parse(text) : null));
    }

    [Fact]
    public async Task Lines_that_differ_in_several_keys_are_named_by_their_values()
    {
        await Tool.SucceedAsync(
            "sweep", SmallScenario.WriteTo(_scratch), "--vary", "requests.scale=1,2", "--vary", $"{Capacity}=2,20",
            "--vary", "requests.tolerance=0,0.1", "--against", "requests.scale", "--out", _scratch.Root);

        string report = _scratch.Read("report.html");
        Assert.Contains("Each line is named by its battery.capacity_kwh, requests.tolerance.", report);
        Assert.Contains("\"name\":\"20, 0.1\"", report);
    }

    [Fact]
    public async Task Two_keys_give_a_heat_map_and_joined_keys_move_together()
    {
        string power = $"{SmallScenario.Home}.battery.power_kw";

        await Tool.SucceedAsync(
            "sweep", SmallScenario.WriteTo(_scratch), "--vary", $"{Capacity}+{power}=2,20", "--vary", "requests.scale=1,2",
            "--figure", "served_up_kwh", "--out", _scratch.Root);

        // Up to the half of the capacity that is stored, 6 kWh times the scale are served.
        Assert.Equal([2, 2, 20, 20], _scratch.Csv("sweep.csv").Numbers(power));
        Assert.Contains("\"z\":[[1,6],[1,10]]", _scratch.Read("report.html"));
    }
}
