using CellSim.Tests.Support;

namespace CellSim.Tests.Core.Devices;

/// <summary>A 2 kW rod in a tank of 6 kWh that starts with 3 kWh. Its draws are 1.5, 0, 0, 9 and 0 kW, an hour each.</summary>
public sealed class WaterHeaterTests : IDisposable
{
    private const string Yaml = """
        format: 1
        time: { start: "2019-01-01T00:00+01:00", end: "2019-01-01T05:00+01:00", step: 60min, horizon: 1h }
        series:
          ask: { file: data.csv, column: ask, unit: kW }
          tap: { file: data.csv, column: tap, unit: kW }
        requests: { series: ask }
        districts:
          - name: north
            households:
              - name: home
                water_heater: { power_kw: 2, draw: { series: tap }, tank: { capacity_kwh: 6 } }

        """;

    private const string Csv = """
        time,ask,tap
        2019-01-01T00:00+01:00,0,1.5
        2019-01-01T01:00+01:00,0,0
        2019-01-01T02:00+01:00,2,0
        2019-01-01T03:00+01:00,0,9
        2019-01-01T04:00+01:00,0,0

        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>
    /// The tank falls to 1.5 kWh, below 30 %, and is heated to 3.5 and 5.5 kWh. With the rod's 2 kWh, the large draw lacks
    /// 1.5 kWh. The request takes another 2 kWh from it.
    /// </summary>
    [Fact]
    public async Task A_run_reports_its_unmet_hot_water_in_every_file()
    {
        ToolResult result =
            await Tool.SucceedAsync("run", SmallScenario.WriteTo(_scratch, Yaml, Csv), "--out", _scratch.PathOf("out"));

        Close.To([0, 2, 2, 2, 2], _scratch.Csv("out/steps.csv").Numbers("baseline_kw"));
        Close.To([0, 0, 0, 3.5, 0], _scratch.Csv("out/steps.csv").Numbers("unmet_hot_water_kw"));
        Close.To([3.5], _scratch.Csv("out/households.csv").Numbers("unmet_hot_water_kwh"));
        Close.To([10.5], _scratch.Csv("out/households.csv").Numbers("hot_water_kwh"));
        Assert.Equal(1.5, (double)_scratch.Json("out/summary.json")["baseline_unmet_hot_water_kwh"]!, 1e-9);
        Assert.Contains("3.5 kWh of hot water went unmet, against 1.5 kWh without requests.", result.Error);
        Assert.Contains("Heat that the drawn hot water lacked (unmet_hot_water_kwh)", _scratch.Read("out/report.html"));
    }

    /// <summary>At 01:00 it is on, and could stay off for that hour and the next, but the draw at 03:00 is not known.</summary>
    [Fact]
    public async Task An_assessment_ends_its_offer_at_a_gap_in_its_draw()
    {
        string scenario = SmallScenario.WriteTo(_scratch, Yaml, Csv.Replace(",0,9", ",0,", StringComparison.Ordinal));

        await Tool.SucceedAsync(
            "assess", scenario, "--at", "2019-01-01T01:00", "--out", _scratch.PathOf("out"),
            "--set", "time.horizon=3h", "--set", "series.tap.gaps=keep");

        Close.To([2, 2, 0], _scratch.Csv("out/curves.csv").Numbers("up_kw")[..3]);
    }

    /// <summary>150 l × 50 K × 4.186 kJ/(l K) are 8.72 kWh.</summary>
    [Fact]
    public async Task Its_tank_may_be_given_in_litres()
    {
        await Tool.SucceedAsync(
            "run", SmallScenario.WriteTo(_scratch, Yaml, Csv), "--out", _scratch.PathOf("out"),
            "--set", $"{SmallScenario.Home}.water_heater.tank={{ volume_l: 150 }}");

        Close.To([8.7208], _scratch.Csv("out/households.csv").Numbers("water_tank_kwh"), 1e-4);
    }

    [Theory]
    [InlineData("tank.cold_c=70", "Set hot_c at least 1 K above cold_c")]
    [InlineData("tank.volume_l=100", "both capacity_kwh and volume_l")]
    [InlineData("draw=null", "The key 'draw' is missing")]
    public async Task A_wrong_key_is_named(string assignment, string expected) => Assert.Contains(
        expected,
        await Tool.RefusedAsync(
            "check", SmallScenario.WriteTo(_scratch, Yaml, Csv), "--set", $"{SmallScenario.Home}.water_heater.{assignment}"));
}
