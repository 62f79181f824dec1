using System.Text.Json.Nodes;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Planning;
using CellSim.Core.Planning.Days;
using CellSim.Core.Planning.Design;
using CellSim.Core.Time;
using CellSim.Optimization.Design;
using CellSim.Optimization.Solving;
using CellSim.Tests.Support;

namespace CellSim.Tests.Planning;

/// <summary>The design on all days, and the count of representative days that grows until it agrees with them.</summary>
public sealed class FullPeriodTests : IDisposable
{
    private const string DailyLoad = "buildings=[{ name: house, load: { series: daily } }]";
    private const string DailyHeat = "buildings=[{ name: house, heat_demand: { series: daily } }]";

    private readonly StudyBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    // The first day takes 48 kWh. The second takes 24 kWh for the pump, and 96 kWh for the heating rod.
    [InlineData(0.3, 48 * 0.3, (24 + 96) * 0.3)]
    // At a negative price, the rod earns nothing.
    [InlineData(-0.3, 48 * -0.3, 24 * -0.3)]
    public async Task Unmet_heat_costs_what_a_heating_rod_would(double price, double firstDay, double secondDay)
    {
        JsonNode summary = await _bench.PlanCaseAsync(
            "small-pump", $"economics={{ import_price: {price}, export_price: {Math.Min(0, price)} }}");

        Assert.Equal(96 * 365 / 2.0, (double)summary["full_period"]!["unmet_heat_kwh"]!, 1e-4);
        Assert.Equal(
            (secondDay - firstDay) * 365 / 2,
            (double)summary["total_annualised_cost_on_all_days"]! - (double)summary["total_annualised_cost"]!,
            1e-4);
    }

    [Fact]
    public async Task A_day_with_no_schedule_gives_a_reason_in_place_of_the_cost()
    {
        JsonNode summary = await _bench.PlanAsync(
            [.. _bench.DailyLevels(1, 1, 5), DailyLoad, "buildings.0.node=transformer", "grid.transformer.rating_kva=3"]);

        Assert.Null(summary["total_annualised_cost_on_all_days"]);
        Assert.Null(summary["full_period"]!["energy_cost"]);
        Assert.Contains("1 of the days, first on the day from 2025-01-03", (string)summary["full_period"]!["no_cost_reason"]!);
        Assert.Contains("The cost on all days is not given.", _bench.Report);
    }

    [Fact]
    public void A_search_between_buying_and_selling_that_is_cut_short_gives_a_reason_in_place_of_the_cost()
    {
        // A lossy battery earns on each of 288 steps, which no search settles in the millisecond that it gets.
        var none = new Profile([0]);
        var site = new Site(
            Specs.Time(288, stepMinutes: 5),
            [new Building("house", 0, new([1]), new PowerFactor(1), none, none, new ConstantCop(1))],
            new Equipment(
                new Dictionary<Component, SizeRange>(),
                new BatteryType(1, 0.93, 0.91),
                new HeatPumpType(new PowerFactor(1)),
                new PvType(new PowerFactor(1)),
                new HeatStorageType()),
            new Economics(new([0.1]), new([0.3]), 0.1));

        FullPeriodCheck check = FullPeriod.Check(
            new Workers(1, (_, work) => work(_ => { }), CancellationToken.None),
            new SolveLimits(Gap: 0),
            new DesignCase(DesignCase.Reference, "the design", site, new Sizes(7, 0, 0, 0)),
            new RepresentativeDays([new RepresentativeDay(0, 1)], []),
            searchLimit: TimeSpan.FromMilliseconds(1));

        Assert.Equal((null, null, 0), (check.EnergyCost, check.RepresentedEnergyCost, check.DaysUnsolved));
        Assert.Contains("could not settle when to buy and when to sell", check.NoCostReason);
    }

    [Theory]
    [InlineData(0.5, 4)]
    [InlineData(0.01, 5)]
    public async Task An_automatic_count_grows_until_the_error_is_within_the_tolerance(double tolerance, int days)
    {
        // Four clusters let the days of 1 kW stand for that of 9 kW, and miss 8 of 102 kW. Five miss nothing.
        JsonNode summary = await _bench.PlanAsync(
        [
            .. _bench.DailyLevels(1, 1, 1, 9, 20, 30, 40), DailyLoad,
            $"representative_days={{ count: auto, cost_tolerance: {tolerance} }}", "envelopes.at=[{ day: last, time: '12:00' }]",
        ]);

        Assert.Equal(days, summary["representative_days"]!.AsArray().Count);
        Assert.Equal(8 / 94.0, (double)summary["day_trials"]![0]!["cost_error"]!, 1e-9);
        Assert.Equal((days == 4 ? 94 : 102) / 7.0 * 8760 * 0.3, (double)summary["total_annualised_cost"]!, 1e-4);
        Assert.Equal(days, (int)summary["envelopes"]![0]!["day"]!);
        Assert.DoesNotContain("days are coarse", _bench.Report);
    }

    [Theory]
    [InlineData(9, 4.5, 0)]
    [InlineData(4, 3, 1)]
    public async Task An_automatic_count_keeps_further_peak_days_if_some_size_serves_them(double maxKw, double kw, int unmetDays)
    {
        // Days of 0 to 3 kW, and one of 0 kW but for an hour of 4.5 kW, which is neither a medoid nor the day of most demand.
        string[] days = _bench.DailyLevels(0, 0, 0, 1, 1, 2, 2, 3, 3, 3);
        _bench.Files.Write("daily.csv", _bench.Files.Read("daily.csv").Replace("01-02T06:00:00Z,0", "01-02T06:00:00Z,4.5"));

        JsonNode summary = await _bench.PlanAsync(
        [
            .. days, DailyHeat, "representative_days={ count: auto, keep_peak_day: true }",
            $"components.heat_pump={{ size_kw: [0, {maxKw}], cost_per_kw: 100, cop: 4, min_part_load: 0.1 }}",
        ]);

        Assert.Equal(kw, (double)summary["sizes"]!["heat_pump_kw"]!, 1e-6);
        Assert.Equal(unmetDays, (int)summary["full_period"]!["days_with_unmet_heat"]!);
    }
}
