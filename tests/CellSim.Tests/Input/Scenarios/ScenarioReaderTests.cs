using System.Text;
using CellSim.Core.Devices.Batteries;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Input.Scenarios;
using CellSim.Tests.Support;
using NodaTime;
using static CellSim.Tests.Support.SmallScenario;

namespace CellSim.Tests.Input.Scenarios;

public sealed class ScenarioReaderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_request_is_scaled_by_the_portfolios_share_of_the_households() => Close.To(
        [1.8, 1.8, 0, -0.6],
        Values(Read("districts.0.count=2", $"{Home}.count=3", "requests.shared_by_households=20", "requests.scale=2").RequestKw));

    [Fact]
    public void Copies_are_numbered_and_results_use_the_short_name_only_where_it_is_unique()
    {
        Assert.Equal(["home-1", "home-2"], Read($"{Home}.count=2").ResultNames());
        Assert.Equal(["north-1/home", "north-2/home"], Read("districts.0.count=2").ResultNames());
    }

    [Theory]
    [InlineData("5min", 12)]
    [InlineData("15min", 4)]
    [InlineData("1h", 1)]
    public void An_hourly_series_holds_its_power_through_shorter_steps(string step, int stepsPerHour)
    {
        double[] hourlyKw = [0.5, 1, 1.5, 2];

        Close.To(
            hourlyKw.SelectMany(kw => Enumerable.Repeat(kw, stepsPerHour)),
            Values(Read($"time.step={step}").Households.Single().LoadKw!.Value));
    }

    [Fact]
    public void Energy_per_quarter_hour_becomes_mean_power_across_the_repeated_autumn_hour()
    {
        string[] hours = ["01", "02", "02", "03"];
        IEnumerable<string> rows =
            Enumerable.Range(0, 16).Select(row => $"2019-10-27 {hours[row / 4]}:{row % 4 * 15:00},{row},1\n");
        string path = WriteTo(_scratch, csv: $"time,ask,load\n{string.Concat(rows)}");

        Scenario scenario = ScenarioReader.Read(
            path, ["time.start=2019-10-27T01:00", "time.end=2019-10-27T04:00", "series.ask.unit=kWh"]);

        Close.To([6, 22, 38, 54], Values(scenario.Portfolio.RequestKw));
    }

    [Fact]
    public void A_shift_moves_a_series_later_and_wraps_it_around() =>
        Close.To([2, 0.5, 1, 1.5], Values(Read($"{Home}.load.shift=1h").Households.Single().LoadKw!.Value));

    [Fact]
    public void Every_heat_pump_key_reaches_the_model()
    {
        HeatPumpSpec pump = Read(
            "series.air={constant: 0, unit: °C}",
            $"{Home}.heat_pump=" + """
            { electric_kw: 3, heat_demand: { series: load, scale: 2 }, reaction_time: 90s, min_duty_cycle: 2h,
              cop: { carnot_share: 0.5, outdoor: air, heating_curve: [[10, 40], [-10, 50]], source_c: 5, max: 6 },
              thermostat: { on_below_soc: 0.2, off_at_soc: 0.7 },
              storage: { volume_l: 900, flow_c: 55, return_c: 35, deviation_k: 5, standing_loss_per_hour: 0.01, initial_soc: 1 } }
            """).Households.Single().Devices.OfType<HeatPumpSpec>().Single();

        Assert.Equal((3, 1, new Thermostat(0.2, 0.7)), (pump.ElectricKw, pump.HeatDemandKw[0], pump.Thermostat));
        Assert.Equal(new Response(Duration.FromSeconds(90), Duration.FromHours(2)), pump.Response);
        Assert.Equal(0.5 * 318.15 / 40, pump.Cop.At(0), 1e-12);
        StoreSpec tank = pump.Storage;
        Close.To([20.93, 20.93 / 4, 0.01, 1], [tank.CapacityKwh, tank.MarginKwh, tank.LossPerHour, tank.InitialSoc]);
    }

    [Fact]
    public void An_override_changes_one_use_of_an_anchor_and_merge_keys_work()
    {
        string yaml = Yaml.Replace("battery:", "battery: &cells") + """
                  - { name: twin, battery: *cells }
                  - { name: big, battery: { <<: *cells, capacity_kwh: 30 } }
            """;

        Scenario scenario = ScenarioReader.Read(WriteTo(_scratch, yaml), ["districts[0].households.twin.battery.power_kw=9"]);

        Assert.Equal(
            [(10, 4), (10, 9), (30, 4)], Batteries(scenario.Portfolio).Select(each => (each.Store.CapacityKwh, each.PowerKw)));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void A_scenario_reads_the_same_in_any_usual_encoding(string encoding)
    {
        string path = WriteTo(_scratch);
        File.WriteAllText(path, Yaml.Replace("north", "Süd").ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));

        Assert.Equal("Süd", ScenarioReader.Read(path, []).Portfolio.Districts[0].Name);
    }

    [Fact]
    public void A_population_has_exactly_its_shares_and_sizes_from_its_ranges()
    {
        PortfolioSpec spec = Population();

        double[] capacities = [.. Batteries(spec).Select(battery => battery.Store.CapacityKwh)];
        Assert.Equal((300, 700), (capacities.Distinct().Count(), spec.Households.Count(home => home.PvKw is not null)));
        Assert.All(spec.Households.Where(home => home.Devices.Count > 0), home => Assert.NotNull(home.PvKw));
        Assert.All(capacities, capacity => Assert.InRange(capacity, 5, 15));

        // Three standard errors of a uniform mean: 3 × (10 / √12) / √300 = 0.5.
        Assert.Equal(10, capacities.Average(), 0.5);
    }

    [Fact]
    public void Draws_follow_the_seed_and_ignore_other_keys()
    {
        IEnumerable<double> Capacities(params string[] more) =>
            Batteries(Population(more)).Select(each => each.Store.CapacityKwh);

        Assert.Equal(Capacities(), Capacities($"{Home}.battery.power_kw=[1, 2]"));
        Assert.NotEqual(Capacities(), Capacities("seed=2"));
    }

    private static IEnumerable<double> Values(Profile profile) => profile.Values.Select((_, step) => profile[step]);

    private static IEnumerable<BatterySpec> Batteries(PortfolioSpec spec) =>
        spec.Households.SelectMany(home => home.Devices).OfType<BatterySpec>();

    private PortfolioSpec Population(params string[] more) => Read(
    [
        $"{Home}.count=1000",
        $"{Home}.pv={{series: load, share: 0.7}}",
        $"{Home}.battery.share=0.3",
        $"{Home}.battery.capacity_kwh=[5, 15]",
        .. more,
    ]);

    private PortfolioSpec Read(params string[] overrides) => ScenarioReader.Read(WriteTo(_scratch), overrides).Portfolio;
}
