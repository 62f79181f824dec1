using System.Text.Json.Nodes;
using CellSim.Tests.Support;

namespace CellSim.Tests.Grids;

/// <summary>Hand calculations on two short cables: a weak one that carries 6.93 kW (10 A), and a strong one.</summary>
public sealed class GridRunTests : IDisposable
{
    private const double WeakKw = 6.928;
    private const double Tolerance = 0.04;
    private const string Weak = "districts.0.households.0";
    private const string Monitor = "districts.0.grid.limits=monitor";

    private const string Yaml = """
        format: 1
        time: { start: "2019-01-01T00:00Z", end: "2019-01-01T03:00Z", step: 60min, horizon: 1h }
        series:
          ask: { file: data.csv, column: ask, unit: kW }
          load: { file: data.csv, column: load, unit: kW }
          nothing: { constant: 0, unit: kW }
        requests: { series: ask }
        districts:
          - name: north
            grid:
              supplies: [{ node: busbar }]
              lines:
                - { name: weak, from: busbar, to: a, length_m: 1, rated_a: 10 }
                - { name: strong, from: busbar, to: b, length_m: 1 }
            households:
              - name: weak
                node: a
                power_factor: 1
                load: { series: load }
                battery: { capacity_kwh: 100, power_kw: 10, schedule: { power: nothing } }
              - name: strong
                node: b
                battery: { capacity_kwh: 100, power_kw: 10, schedule: { power: nothing } }
        """;

    private readonly Scratch _scratch = new();

    private Table Steps => _scratch.Csv("out/steps.csv");

    private JsonNode Summary => _scratch.Json("out/summary.json");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Enforce_limits_the_offer_and_moves_the_request_to_where_there_is_room()
    {
        await RunAsync(ask: [-16, -30, 30], load: [0, 0, 2]);

        Close.To([10 + WeakKw, 10 + WeakKw, 12 + WeakKw], Steps.Numbers("offer_up_kw"), Tolerance);
        Assert.Equal(-16, Steps.Numbers("delivered_kw")[0], 1e-9);
        Close.To([-16, -10 - WeakKw, 12 + WeakKw], Steps.Numbers("delivered_kw"), Tolerance);
        Close.To([0, 10 - WeakKw, 8 - WeakKw], Steps.Numbers("withheld_kw"), Tolerance);
        Assert.All(Steps.Numbers("max_loading"), loading => Assert.InRange(loading, 0.99, 1));
        AssertViolations(baseline: 0, dispatch: 0, rebound: 0);
        Assert.Equal(("weak", 3),
            ((string)Summary["binding_elements"]![0]!["element"]!, (int)Summary["binding_elements"]![0]!["binding_steps"]!));
        Assert.Contains("The grid of north", _scratch.Read("out/report.html"));
    }

    [Fact]
    public async Task Monitor_dispatches_blind_and_tells_the_baselines_violations_from_caused_ones()
    {
        await RunAsync(ask: [-16, 0, -2], load: [0, 8, 8], Monitor);

        Close.To([8 / WeakKw, 8 / WeakKw, 9 / WeakKw], Steps.Numbers("max_loading"), 0.001);
        Close.To([1, 0, 0], Steps.Numbers("dispatch_violation"));
        Close.To([0, 1, 1], Steps.Numbers("baseline_violation"));
        AssertViolations(baseline: 2, dispatch: 1, rebound: 0);
        Assert.Equal(1, (int)Summary["worsened_violation_steps"]!);
    }

    [Fact]
    public async Task Enforce_leaves_a_violation_of_the_baseline_as_it_is_and_uses_the_other_feeder()
    {
        await RunAsync(ask: [0, -6, -30], load: [8, 8, 8]);

        Close.To([0, -6, -10], Steps.Numbers("delivered_kw"), Tolerance);
        Assert.Equal(0, (int)Summary["worsened_violation_steps"]!);
    }

    [Fact]
    public async Task Rebound_that_would_overload_is_offset_by_a_neighbour_even_without_a_request()
    {
        // The first step empties the battery that the baseline needs for 9 kW of load. Its neighbour has 2.5 kW.
        string[] homes =
        [
            $"{Weak}.battery={{capacity_kwh: 10, power_kw: 3, initial_soc: 0.3}}",
            "districts.0.households.1.node=a",
            "districts.0.households.1.battery.power_kw=2.5",
        ];

        await RunAsync(ask: [30, 0, 0], load: [0, 9, 0], [.. homes, Monitor]);
        AssertViolations(baseline: 0, dispatch: 0, rebound: 1);

        await RunAsync(ask: [30, 0, 0], load: [0, 9, 0], homes);
        AssertViolations(baseline: 0, dispatch: 0, rebound: 0);
        Close.To([0, -3, 0], Steps.Numbers("rebound_kw"));
        Close.To([5.5, 9 - WeakKw, 0], Steps.Numbers("dispatched_kw"), Tolerance);
        Close.To([0, 9 - WeakKw, 0], Steps.Numbers("relief_kw"), Tolerance);
    }

    [Fact]
    public async Task A_return_that_the_grid_holds_back_is_withheld_from_a_request_that_it_would_have_served()
    {
        await RunAsync(ask: [30, 0, -9], load: [3, 0, 2], "return=immediate", "districts.0.households.1.battery=null");

        Close.To([3 + WeakKw, 0, 2 - WeakKw], Steps.Numbers("delivered_kw"), Tolerance);
        Assert.Equal(11 - WeakKw, Steps.Numbers("withheld_kw")[2], Tolerance);
    }

    [Fact]
    public async Task A_wrong_forecast_alone_causes_no_violation_and_changes_no_bill()
    {
        await RunAsync(ask: [0, 0, 0], load: [7, 7, 7]);

        await Tool.SucceedAsync(
            "run",
            _scratch.PathOf("scenario.yaml"),
            $"--out={_scratch.PathOf("out")}",
            "--set=districts.0.households.*.battery=null",
            "--set=tariff.import_price=0.3",
            "--set=stresses.wrong.forecast_error={load: 0.5, persistence: 1h}",
            "--stress=wrong");

        Assert.Contains(Steps.Numbers("baseline_kw"), kw => kw < WeakKw);
        AssertViolations(baseline: 3, dispatch: 0, rebound: 0);
        Assert.Equal(0, (double)Summary["bill_change_eur"]!, 1e-9);
    }

    [Fact]
    public async Task Dimming_caps_only_the_loads_behind_the_overload_and_comes_back_as_rebound()
    {
        // Both batteries plan 8 kW. The dimmed one then makes up for its 3.8 kWh.
        await RunAsync(
            ask: [0, 0, 0],
            load: [8, 0, 0],
            "districts.0.grid.dimming=true",
            "return=immediate",
            $"{Weak}.load=null",
            "districts.0.households.*.battery.schedule.power=load");

        Close.To([3.8, 0, 0], Steps.Numbers("dimmed_kw"));
        Close.To([0, -3.8, 0], Steps.Numbers("rebound_kw"));
        Close.To([12.2, 3.8, 0], Steps.Numbers("actual_kw"));
        Assert.Equal(0, (int)Summary["actual_violation_steps"]!);
    }

    [Fact]
    public async Task A_dimmed_heat_pump_reports_the_heat_that_it_could_not_make()
    {
        await RunAsync(
            ask: [0, 0, 0],
            load: [8, 0, 0],
            "districts.0.grid.dimming=true",
            $"{Weak}={{name: weak, node: a, heat_pump: {{electric_kw: 9, cop: 2, heat_demand: {{series: load, scale: 2}}, "
            + "storage: {capacity_kwh: 0}}}");

        Close.To([7.6, 0, 0], Steps.Numbers("unmet_heat_kw"));
        Assert.InRange((double)Summary["energy_balance_error_kwh"]!, 0, 1e-12);
    }

    [Theory]
    [InlineData("power_factor=0.8")]
    [InlineData("heat_pump={electric_kw: 9, cop: 1, power_factor: 0.8, heat_demand: {series: load}, storage: {capacity_kwh: 0}}")]
    public async Task A_power_factor_raises_the_current(string setting)
    {
        bool onLoad = setting.StartsWith("power_factor", StringComparison.Ordinal);

        await RunAsync(ask: [0, 0, 0], load: [4, 4, 4], $"{Weak}.{setting}", $"{Weak}.load.scale={(onLoad ? 1 : 0)}");

        Assert.Equal(5 / WeakKw, (double)Summary["max_loading"]!, 0.001);
    }

    [Fact]
    public async Task A_voltage_limit_holds_too()
    {
        // Through 1.6 Ω, 0.95 pu are reached at 0.95 × 0.05 / 0.01 = 4.75 kW.
        await RunAsync(
            ask: [-30, 0, 0],
            load: [0, 0, 0],
            "districts.0.grid.min_voltage_pu=0.95",
            "districts.0.grid.lines.weak={from: busbar, to: a, length_m: 1000, r_ohm_per_km: 1.6, x_ohm_per_km: 0}");

        Assert.Equal(-14.75, Steps.Numbers("delivered_kw")[0], 0.06);
        Assert.InRange((double)Summary["min_voltage_pu"]!, 0.95, 0.951);
    }

    [Fact]
    public async Task A_flow_without_a_solution_names_the_step_the_grid_and_the_largest_loads()
    {
        ToolResult result = await Tool.RunAsync(Arguments([0, 0, 0], [1, 1e6, 1], []));

        Assert.Equal(1, result.Status);
        Assert.Matches(@"grid north does not converge for the baseline of step 1 .* weak at node a \(1000000 kW\)", result.Error);
    }

    [Theory]
    [InlineData(Weak + ".node=aa", "no node 'aa'")]
    [InlineData("districts.0.grid.lines.weak.from=bus", "No supply reaches the node 'bus'")]
    [InlineData("districts.0.grid.simbench=x", "exactly one source")]
    [InlineData("districts.0.grid={simbench: gone}", "no folder")]
    [InlineData("districts.0.grid.limits=enforced", "Did you mean 'enforce'")]
    [InlineData("districts.0.grid=null", "its district no grid")]
    public async Task A_fault_in_the_grid_section_is_named(string setting, string expected) =>
        Assert.Contains(expected, await Tool.RefusedAsync(Arguments([0, 0, 0], [0, 0, 0], [setting])));

    [Fact]
    public async Task Homes_without_a_node_are_spread_over_the_load_nodes()
    {
        await RunAsync([0, 0, 0], [0, 0, 0], $"{Weak}.node=null", $"{Weak}.count=3");

        Assert.Equal(["a", "b", "a", "b"], _scratch.Csv("out/households.csv").Texts("node"));
    }

    private void AssertViolations(int baseline, int dispatch, int rebound) => Assert.Equal(
        [baseline, dispatch, rebound, dispatch + rebound],
        new[] { "baseline", "dispatch", "rebound", "caused" }.Select(kind => (int)Summary[$"{kind}_violation_steps"]!));

    private Task<ToolResult> RunAsync(double[] ask, double[] load, params string[] settings) =>
        Tool.SucceedAsync(Arguments(ask, load, settings));

    private string[] Arguments(double[] ask, double[] load, string[] settings)
    {
        string csv = $"time,ask,load\n{string.Concat(ask.Select((kw, hour) => $"2019-01-01T0{hour}:00Z,{kw},{load[hour]}\n"))}";
        return
        [
            "run", SmallScenario.WriteTo(_scratch, Yaml, csv), "--out", _scratch.PathOf("out"),
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ];
    }
}
