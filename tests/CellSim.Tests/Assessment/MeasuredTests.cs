using CellSim.Tests.Support;

namespace CellSim.Tests.Assessment;

public sealed class MeasuredTests : IDisposable
{
    private const double Gap = double.NaN;
    private const string Power = "largest-power.csv";

    private readonly AssessBench _bench = new AssessBench().Set(
        $"{AssessBench.Battery}.schedule=null", $"{AssessBench.Battery}.measured={{power: flow, soc: charge}}");

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("charging", 1)]
    [InlineData("discharging", -1)]
    public async Task Boundaries_follow_the_measured_charge_and_not_the_summed_power(string positive, double sign)
    {
        _bench.Series("flow", [-sign, -sign, 2 * sign, 0]).Series("charge", [30, 18, 5, 24], "%")
            .Set($"{AssessBench.Battery}.measured.positive={positive}");

        await _bench.AssessAsync("--at", "2019-01-01");
        Close.To([-1, -1], _bench.Numbers("boundaries.csv", "schedule_kw", "home/battery"));
        Close.To([1.8, 0.5], _bench.Numbers("boundaries.csv", "stored_kwh", "home/battery"));

        await _bench.AssessAsync();
        Close.To([0.5, 0.5, 2.4, 2.4], _bench.Numbers(Power, "up_kw"));

        await Tool.SucceedAsync(_bench.Line("run"));
        Close.To([-1, -1, 2, 0], _bench.Scratch.Csv("out/steps.csv").Numbers("baseline_kw"));
        Close.To([0.5, 0, 0, -1], _bench.Scratch.Csv("out/steps.csv").Numbers("delivered_kw"));
    }

    [Fact]
    public async Task A_gap_offers_nothing_ends_the_horizon_and_is_counted_apart()
    {
        _bench.Series("ask", [1, 1, 1, 1, 1, 9]).Series("flow", [0, 0, Gap, Gap, 0, 0])
            .Series("charge", [30, 30, 30, Gap, 10, 10], "%");

        await _bench.AssessAsync();

        Close.To([3, 3, 0, 0, 1, 1], _bench.Numbers(Power, "up_kw"));
        Close.To([0.75, 2, 0.5], _bench.Row("coverage.csv", "all", "total", "gap_steps", "total_with_gaps"));
        Assert.Contains("a run needs one at every step", await Tool.RefusedAsync(_bench.Line("run")));
        Assert.Contains("'cellsim assess' only", (await Tool.SucceedAsync(_bench.Line("check")[..^2])).Output);
    }

    [Fact]
    public async Task Heat_demand_is_the_measured_power_times_the_COP_and_its_gaps_are_the_batterys_too()
    {
        _bench.Series("pump", [1, 0.5, Gap, 2]).Set(
            $"{AssessBench.Battery}.measured=null",
            $"{SmallScenario.Home}.heat_pump="
            + "{electric_kw: 2, cop: 3, measured: {power: pump}, storage: {capacity_kwh: 12}}");

        await _bench.AssessAsync();
        Close.To([1, 0.5, 0, 2], _bench.Numbers(Power, "up_kw", "home/heat_pump"));
        Close.To([0, 0, 2, 0], _bench.Numbers(Power, "devices_in_gap"));

        await _bench.Set($"{SmallScenario.Home}.heat_pump.schedule=thermostat").AssessAsync("--at", "2019-01-01");
        Close.To([3, 7.5], _bench.Numbers("boundaries.csv", "stored_kwh", "home/heat_pump"));

        _bench.Set($"{SmallScenario.Home}.heat_pump.schedule=price");
        Assert.Contains("can't be planned across the gaps", await Tool.RefusedAsync(_bench.Line("assess")));
    }

    [Theory]
    [InlineData("measured.positive=discharging", "Set 'positive: charging'")]
    [InlineData("measured.empty_soc=1", "Keep empty_soc under full_soc")]
    [InlineData("measured.soc=flow", "a state of charge is needed")]
    [InlineData("measured.power=[flow, flow]", "power can't be this list")]
    [InlineData("schedule=price", "Remove 'schedule' or 'measured'")]
    public async Task Measurements_that_cannot_be_meant_are_refused(string assignment, string message)
    {
        _bench.Series("flow", [1, -2, 1, 0]).Series("charge", [50, 60, 40, 50], "%").Set($"{AssessBench.Battery}.{assignment}");

        Assert.Contains(message, await Tool.RefusedAsync(_bench.Line("assess")));
    }
}
