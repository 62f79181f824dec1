using CellSim.Input.Files;
using CellSim.Tests.Support;
using static CellSim.Tests.Support.SmallScenario;

namespace CellSim.Tests.Cli;

/// <summary>Limits, implausible sizes, and names that must stay text.</summary>
public sealed class InputGuardTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_file_or_line_beyond_its_limit_is_refused()
    {
        using (FileStream large = File.Create(_scratch.PathOf("large.csv")))
        {
            large.SetLength(InputLimits.FileBytes + 1L);
        }

        Assert.Contains("limit of 256 MB", await Tool.RefusedAsync("series", _scratch.PathOf("large.csv")));
        Assert.Contains(
            "long.csv:2: The line is longer",
            await Tool.RefusedAsync(
                "series", _scratch.Write("long.csv", $"time,kW\n{new string('1', InputLimits.LineLength + 1)}")));
    }

    [Fact]
    public async Task Deep_nesting_and_multiplying_aliases_are_refused()
    {
        string aliases = string.Concat(Enumerable.Range(1, 20).Select(level => $"a{level}: &a{level} [{string.Join(
            ", ", Enumerable.Repeat($"*a{level - 1}", 10))}]\n"));

        Assert.Contains(
            "aliases written out", await Tool.RefusedAsync("check", _scratch.Write("a.yaml", $"a0: &a0 1\n{aliases}")));
        Assert.Contains(
            "nested deeper", await Tool.RefusedAsync("check", _scratch.Write("b.yaml", $"a: {new string('[', 100_000)}")));
    }

    [Theory]
    [InlineData("time={start: 1900-01-01, end: 2200-01-01, step: 1min}", "Keep it to 10,000,000")]
    [InlineData("districts=[{name: a, count: 100000, households: [{name: b, count: 100000}]}]", "Keep it to 10,000,000")]
    public async Task Too_many_steps_or_homes_are_refused(string assignment, string expected) =>
        Assert.Contains(expected, await Tool.RefusedAsync("check", WriteTo(_scratch), "--set", assignment));

    [Theory]
    [InlineData("series.load.unit=kW", "load exceeds 250 kW")]
    [InlineData($"{Home}.load.scale=0.001", "load stays under 20 W")]
    [InlineData($"{Home}.battery.capacity_kwh=10000", "kWh, not Wh")]
    [InlineData(Home + ".water_heater={ power_kw: 2, draw: { series: load }, tank: { volume_l: 0.25 } }", "litres, not m³")]
    public async Task An_implausible_size_is_warned_of_once(string assignment, string expected)
    {
        ToolResult result = await Tool.SucceedAsync("check", WriteTo(_scratch), "--set", assignment, "--set", $"{Home}.count=5");

        Assert.Contains(expected, Assert.Single(result.Error.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task Faults_in_keys_and_columns_come_all_at_once()
    {
        string path = WriteTo(
            _scratch, Yaml.Replace("column: ask", "column: aks").Replace("unit: W", "unit: X").Replace("power_kw", "power"));

        string[] lines = (await Tool.RefusedAsync("check", path)).TrimEnd().Split('\n');

        Assert.Equal(["4", "5", "15"], lines.Select(line => line[$"error: {path}:".Length..].Split(':')[0]));
    }

    [Fact]
    public async Task A_scenario_pasted_from_a_page_reads_the_same() => Assert.Equal(
        await Tool.SucceedAsync("check", WriteTo(_scratch)),
        await Tool.SucceedAsync(
            "check", WriteTo(_scratch, $"```yaml\n{Yaml.Replace("  ", "\u00A0 ").Replace(": ", ":\u00A0")}```\n")));

    [Fact]
    public async Task Names_stay_text_in_pages_and_tables_and_steer_no_path()
    {
        const string Formula = "=1+1,</script><i id=name>";
        string path = WriteTo(_scratch, Yaml.Replace("name: home", $"name: '{Formula}'").Replace("north", "../north"));

        await Tool.SucceedAsync("run", path, "--out", _scratch.PathOf("out"), "--trace", Formula);

        Assert.DoesNotContain("<i id=name>", _scratch.Read("out/report.html"));
        Assert.Contains($"\"'{Formula}\"", _scratch.Read("out/households.csv"));
        Assert.Equal(
            ["data.csv", "out", "scenario.yaml"], Directory.GetFileSystemEntries(_scratch.Root).Select(Path.GetFileName).Order());
    }
}
