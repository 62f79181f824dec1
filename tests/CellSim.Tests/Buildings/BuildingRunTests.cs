using CellSim.Core.Devices;
using CellSim.Core.Flexibility;
using CellSim.Core.Results;
using CellSim.Core.Simulation;
using CellSim.Input.Scenarios;
using CellSim.Tests.Support;
using Xunit.Abstractions;

namespace CellSim.Tests.Buildings;

/// <summary>Whole runs of one house, small enough to work out by hand.</summary>
public sealed class BuildingRunTests(ITestOutputHelper output) : IDisposable
{
    private const string Tank = "{ draw: { series: one }, tank: { capacity_kwh: 8, initial_soc: 0.75 }, cop: 2 }";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("floor", "null")]
    [InlineData("radiator", "null")]
    [InlineData("air", "null")]
    [InlineData("radiator", "{ capacity_kwh: 0 }")]
    public async Task The_steady_heat_is_the_loss_times_the_difference(string emitter, string buffer)
    {
        Table trace = await SteadyAsync($".building.emitter={emitter}", $".heat_pump.storage={buffer}");

        Assert.All(trace.Numbers("actual_kw"), kw => Assert.Equal(4.2 / 3, kw, 1e-9));
        Assert.All(trace.Numbers("indoor_c"), celsius => Assert.Equal(21, celsius, 1e-9));
        Assert.Equal((21, 21, 0, 3), (
            Figure("min_indoor_c"), Figure("max_indoor_c"), Figure("discomfort_kh"), Figure("seasonal_cop")));
    }

    [Theory]
    [InlineData("5min", 1.0 / 12)]
    [InlineData("60min", 1)]
    public async Task Without_heat_it_cools_along_the_exponential(string step, double hours)
    {
        double[] indoorC = (await SteadyAsync(".heat_pump.electric_kw=0", $"time.step={step}")).Numbers("indoor_c");

        // The mass is about 3 % further from the outdoor air than the room, so it lasts that much longer than C / H = 50 h.
        double timeConstantH = -48 / Math.Log(indoorC[^1] / 21);
        Assert.InRange(timeConstantH, 50, 52.5);
        Close.To(indoorC.Select((_, index) => 21 * Math.Exp(-(index + 1) * hours / timeConstantH)), indoorC);
        Assert.Equal(hours * indoorC.Sum(celsius => Math.Max(0, 19 - celsius)), Figure("discomfort_kh"), 1e-6);
        Table offTimes = _scratch.Csv("off-times.csv");
        Assert.Equal(timeConstantH * Math.Log(21.0 / 19), offTimes.Numbers(
            "off_h")[Array.IndexOf(offTimes.Numbers("outdoor_c"), 0)], 1e-6);
    }

    [Fact]
    public async Task The_rod_adds_what_a_small_compressor_lacks()
    {
        Table trace = await SteadyAsync(".heat_pump.electric_kw=1", ".heat_pump.backup_kw=6");

        // 3 of the 4.2 kW come from the compressor.
        Assert.All(trace.Numbers("actual_kw"), kw => Assert.Equal(1 + 1.2, kw, 1e-9));
        Assert.Equal((57.6, 21), (Figure("backup_kwh"), Figure("min_indoor_c")));
        Assert.Equal(4.2 / 2.2, Figure("seasonal_cop"), 1e-6);
    }

    [Fact]
    public async Task Hot_water_has_priority_and_its_own_cop()
    {
        Table trace = await SteadyAsync(".heat_pump.electric_kw=1.6", ".heat_pump.hot_water=" + Tank);

        // The tank lacks 2 kWh and 1 is drawn. That takes 3 / 3.2 of the hour, and leaves 0.3 kWh for the house.
        Assert.Equal((1.6, 3.3, 50), (First("actual_kw"), First("heat_pump_heat_kw"), First("hot_water_c")));
        Assert.InRange(First("indoor_c"), 21 - (3.9 / 10), 21 - (0.9 * 3.9 / 10));
        Assert.Equal(0, Figure("unmet_hot_water_kwh"));
        double First(string column) => Math.Round(trace.Numbers(column)[0], 8);
    }

    [Fact]
    public async Task A_given_demand_can_have_hot_water_and_goes_unmet_while_that_is_heated()
    {
        Table trace = await SteadyAsync(
            ".building=null", ".heat_pump.electric_kw=1.6", ".heat_pump.heat_demand={ series: one, scale: 2 }",
            ".heat_pump.hot_water=" + Tank);

        Assert.Equal(2 - 0.3, trace.Numbers("unmet_heat_kw")[0], 1e-9);
        Assert.Equal(0, trace.Numbers("unmet_heat_kw")[1]);
    }

    [Fact]
    public async Task A_setback_lets_the_house_cool_by_night_without_discomfort()
    {
        Table trace = await SteadyAsync(".building.setback={ by_k: 4, from: \"22:00\", to: \"02:00\" }");

        Assert.Equal([22, 23, 24, 25], trace.Numbers("actual_kw").Index().Where(
            step => step.Item == 0 && step.Index is > 2 and < 40).Select(step => step.Index));
        Assert.Equal(4, trace.Numbers("actual_kw")[26], 1e-9);
        Assert.Equal(0, Figure("discomfort_kh"));
    }

    [Fact]
    public async Task A_setback_needs_no_rod_where_the_compressor_catches_up_during_the_recovery()
    {
        string[] house = [".heat_pump={ electric_kw: 2.5, cop: 3, backup_kw: 9 }", ".building.setback.by_k=3"];

        await SteadyAsync(house);
        Assert.Equal((0, 0), (Figure("backup_kwh"), Figure("too_cold_kh")));

        // The house has fallen to 18 °C, and needs 10 kWh for the one kelvin. The compressor has about 3.8 to spare.
        await SteadyAsync([.. house, ".building.setback.recovery=0h"]);
        Assert.InRange(Figure("backup_kwh"), 5.5, 7.5);
    }

    [Theory]
    [InlineData("1.35")]
    [InlineData("4")]
    public async Task Without_requests_a_forecast_error_changes_neither_comfort_nor_its_baseline(string electricKw)
    {
        string[] house = [$".heat_pump.electric_kw={electricKw}", ".building.emitter=radiator", "seed=2"];
        double[] exactC = (await SteadyAsync(house)).Numbers("indoor_c");

        await Tool.SucceedAsync(
        [
            .. HeatedHouse.Arguments(_scratch, HeatedHouse.Steady, [.. house, "stresses.wrong.forecast_error.heat=0.3"]),
            "--stress", "wrong", "--trace", "*",
        ]);

        Close.To(exactC, _scratch.Csv("trace.csv").Numbers("indoor_c"));
        Close.To(exactC, _scratch.Csv("trace.csv").Numbers("baseline_indoor_c"));
        Assert.InRange(Figure("rebound_kwh"), 0.01, 100);
    }

    /// <summary>At a flat price, a tank with losses is cheapest at its least temperature, whatever is drawn.</summary>
    [Theory]
    [InlineData("own-control")]
    [InlineData("opposite-request")]
    public async Task Forecast_errors_do_not_add_up_in_the_tank_of_a_price_schedule(string policy)
    {
        string[] house =
        [
            ".heat_pump.schedule=price", $".heat_pump.hot_water={Tank}", ".heat_pump.hot_water.tank.standing_loss_per_hour=0.02",
            $"return={policy}", "stresses.wrong.forecast_error.heat=0.3",
        ];

        await Tool.SucceedAsync(
            [.. HeatedHouse.Arguments(_scratch, HeatedHouse.Steady, house), "--stress", "wrong", "--trace", "*"]);

        Assert.All(_scratch.Csv("trace.csv").Numbers("baseline_hot_water_c"), celsius => Assert.Equal(40, celsius, 1e-6));
        Assert.Equal((0, 0), (Figure("hot_water_below_min_h"), Figure("too_cold_kh")));
    }

    [Fact]
    public async Task A_tank_that_starts_cold_counts_until_it_reaches_its_least_temperature()
    {
        // It needs 6 of its 8 kWh, and gains 2 an hour.
        await SteadyAsync(
            ".heat_pump.electric_kw=1",
            ".heat_pump.hot_water={ draw: { series: nothing }, tank: { capacity_kwh: 8, initial_soc: 0 }, cop: 2 }");

        Assert.Equal((2, 2), (Figure("hot_water_below_min_h"), Figure("baseline_hot_water_below_min_h")));
    }

    [Theory]
    [InlineData(".heat_pump={ data_sheet: [[0, 35, 8, 4.5], [0, 55, 7, 2.8]] }", "Add source_c")]
    [InlineData(".heat_pump={ hplib: air, heating_curve: [[0, 20]] }", "hardly warmer than the room")]
    [InlineData(".heat_pump={ hplib: air, storage: { volume_l: 500, flow_c: 80 } }", "far hotter")]
    [InlineData(".heat_pump.hot_water={ draw: { series: one }, tank: { volume_l: 200 } }", "Give hot_water.cop")]
    public async Task A_cop_that_would_mislead_is_warned_of(string change, string warning) =>
        Assert.Contains(warning, (await Tool.SucceedAsync(HeatedHouse.Arguments(_scratch, HeatedHouse.Steady, change))).Error);

    [Fact]
    public async Task An_event_of_four_hours_stops_the_pump_and_one_of_six_is_cut_to_the_band()
    {
        Task<Table> EventAsync(string duration) =>
            SteadyAsync("protect=needs",
                $"requests={{ events: [{{ start: 2025-01-06T03:00, duration: {duration}, power_kw: 5 }}] }}");

        Assert.All((await EventAsync("4h")).Numbers("actual_kw")[3..7], kw => Assert.Equal(0, kw, 1e-9));
        Assert.Equal(5.6, Figure("firm_accepted_kwh"), 1e-6);

        // With a time constant of 50 to 52.5 h, 2 K are used up by 2 / 21 / (1 − e^(−6 / τ)) of the power.
        await EventAsync("6h");
        Assert.InRange(Figure("firm_accepted_kwh") / 6 / 1.4, 0.842, 0.882);
        Assert.Equal((19, 1, 0), (Figure("min_indoor_c"), Figure("firm_delivered"), Figure("discomfort_kh")));
    }

    [Fact]
    public async Task A_price_schedule_heats_ahead_of_dear_hours_and_never_below_the_set_point()
    {
        _scratch.Write("prices.csv", "time,price\n" + string.Concat(Enumerable.Range(0, 48).Select(
            hour => $"2025-01-0{6 + (hour / 24)}T{hour % 24:00}:00+01:00,{(hour % 24 is >= 17 and < 20 ? 400 : 100)}\n")));

        Table trace = await SteadyAsync(
            "series.price={ file: prices.csv, column: price, unit: EUR/MWh }", "tariff.import_price={ series: price }",
            ".heat_pump.schedule=price");

        Assert.All(trace.Numbers("actual_kw")[17..20], kw => Assert.Equal(0, kw, 1e-6));
        Assert.Equal(21, trace.Numbers("indoor_c")[19], 1e-6);
        Assert.Equal(21, Figure("min_indoor_c"));
        Assert.InRange(Figure("max_indoor_c"), 21 * Math.Exp(3 / 52.5), 21 * Math.Exp(3 / 50.0));
    }

    [Fact]
    public void A_dimmed_pump_makes_up_for_it_and_each_kilowatt_hour_counts_once()
    {
        PortfolioSpec spec =
            ScenarioReader.Read(_scratch.Write("house.yaml", HeatedHouse.Steady), ["return=opposite-request"]).Portfolio;
        var home = new Household(spec.Households.Single(), spec.Rules);
        FlexibleDevice pump = home.Devices[0];
        pump.Open(0);
        var outcomes = new List<Outcome>();
        for (int step = 0; step < 5; step++)
        {
            pump.Step(step, new SetPoint(0, DrawLimitKw: step < 2 ? 0.4 : double.PositiveInfinity));
            outcomes.Add(pump.Report.Outcome);
        }

        Close.To([1, 1, 0, 0, 0], outcomes.Select(outcome => outcome.DimmedKw));

        // The cooler house lost a little less meanwhile.
        Assert.InRange(outcomes[2].ActualKw, 1.4 + 1.9, 1.4 + 2);
        Assert.Equal(1.4, outcomes[3].ActualKw, 1e-9);
        Assert.All(outcomes, outcome => Assert.Equal(0, outcome.FaultKw));
    }

    [Theory]
    [InlineData("radiator")]
    [InlineData("floor")]
    public void A_years_energy_hardly_depends_on_the_step(string emitter)
    {
        double ElectricityKwh(string step)
        {
            PortfolioSpec spec = ScenarioReader.Read(
                _scratch.Write("house.yaml", HeatedHouse.Yaml),
                [
                    "time.start=2025-01-01", "time.end=2026-01-01", $"time.step={step}",
                    $"{HeatedHouse.Home}.building.emitter={emitter}",
                    $"{HeatedHouse.Home}.building.setback.by_k=3",
                ]).Portfolio;
            return spec.Time.StepHours * HomeBaseline.Of(spec.Households.Single(), spec.Rules).Devices[0].PowerKw.Sum();
        }

        double[] kwh = [ElectricityKwh("5min"), ElectricityKwh("15min"), ElectricityKwh("60min")];

        output.WriteLine($"{emitter}: {string.Join(", ", kwh)} kWh");
        Assert.InRange(kwh.Max() / kwh.Min(), 1, 1.01);
    }

    [Fact]
    public async Task Hot_water_may_be_drawn_in_litres_an_hour()
    {
        Table trace = await SteadyAsync(
            "series.tap={ constant: 36, unit: l/h }", ".heat_pump.hot_water={ draw: { series: tap }, tank: { volume_l: 0 } }");

        Assert.Equal(4.2 + (36 * 35 * 4.186 / 3600), trace.Numbers("heat_pump_heat_kw")[5], 1e-9);
    }

    [Fact]
    public async Task A_table_may_give_each_home_its_class_and_leave_out_the_heat_pump()
    {
        _scratch.Write("homes.csv", "id,class,area,kw\na,SFH.05,100,9\nb,TH.12,200,3\nc,SFH.01,90,\n");

        await SteadyAsync(HeatedHouse.Home + "={ table: homes.csv, name: \"{id}\", heat_pump: { electric_kw: \"{kw}\", cop: 3 }, "
            + "building: { tabula: \"{class}\", floor_area_m2: \"{area}\", outdoor: air } }");

        // TABULA's transmission and ventilation, per m².
        double[] lossWPerK = _scratch.Csv("households.csv").Numbers("heat_loss_w_per_k");
        Assert.All(lossWPerK.Zip([100 * (4.089 + 0.51), 200 * (0.4907 + 0.51), 0]), pair =>
            Assert.Equal(pair.Second, pair.First, 0.2));
    }

    [Theory]
    [InlineData(".building.set_c=25", "outside the comfort band")]
    [InlineData(".building.heat_loss_w_per_k=20000", "more than 15 W/K")]
    [InlineData(".building.tabula=SFH.13", "tabula can't be")]
    [InlineData(".building.windows_m2={ south: 10 }", "windows, but no sun")]
    [InlineData(".building.irradiance={ constant: 100, unit: W/m² }", "Add 'latitude'")]
    [InlineData(".heat_pump.heat_demand={ series: one }", "Remove 'heat_demand' or 'building'")]
    [InlineData(".heat_pump.hplib=air", "electric_kw would have no effect")]
    [InlineData(".heat_pump.heating_curve=[[0, 40]]", "heating_curve would have no effect")]
    [InlineData(".heat_pump={ data_sheet: [[35, 7, 7, 3]] }", "in this order")]
    [InlineData(".heat_pump.hot_water={ draw: { series: one }, tank: { volume_l: 200 }, flow_c: 45 }", "can't heat the tank")]
    public async Task Bad_input_is_refused_with_its_cause(string change, string cause) =>
        Assert.Contains(cause, await Tool.RefusedAsync(HeatedHouse.Arguments(_scratch, HeatedHouse.Steady, change)));

    private Task<Table> SteadyAsync(params string[] overrides) => HeatedHouse.RunAsync(_scratch, HeatedHouse.Steady, overrides);

    private double Figure(string key) => Math.Round((double)_scratch.Json("summary.json")[key]!, 8);
}
