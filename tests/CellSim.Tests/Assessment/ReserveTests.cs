using CellSim.Core.Reserves;
using CellSim.Core.Time;
using CellSim.Tests.Support;
using NodaTime;

namespace CellSim.Tests.Assessment;

public sealed class ReserveTests
{
    [Fact]
    public void The_power_is_the_larger_ramp_quantile()
    {
        // Sorted, the ramps are -6, 0, 0, 2 and 4. The 5 % quantile lies a fifth of the way from the first to the second.
        var pvKw = new Profile([0, 0, 2, 6, 0, 0]);

        Assert.Equal(4.8, LocalNeeds.Of(pvKw, new(), HalfDays(6)).PowerKw, 9);
        Assert.Equal(5.2, LocalNeeds.Of(pvKw, new() { Ramps = RampSteps.Daylight }, HalfDays(6)).PowerKw, 9);
    }

    [Fact]
    public void The_energy_is_the_mean_error_of_a_regression_on_irradiance_at_that_time_on_the_days_before()
    {
        // The line is irradiance / 100, and the noons miss it by 1, 0, 1 and 0 kW, for 12 hours each.
        var settings = new ReserveSettings { Days = 3, Irradiance = new Profile([0, 200, 0, 400, 0, 200, 0, 300, 0, 100]) };

        LocalNeeds needs = LocalNeeds.Of(new Profile([0, 3, 0, 4, 0, 1, 0, 3, 0, double.NaN]), settings, HalfDays(10));

        Close.To([0, 0, 0, 12, 0, 6, 0, 8, 0, 4], needs.EnergyKwh.Values);
    }

    [Fact]
    public void Without_irradiance_the_regression_is_on_the_day_before()
    {
        // The pairs (0, 0) three times, (1, 2), (2, 1) and (1, 3) give the line 0.4 + 0.9 x. It misses by 0.7 and 1.2 kW.
        LocalNeeds needs = LocalNeeds.Of(new Profile([0, 1, 0, 2, 0, 1, 0, 3]), new(), HalfDays(8));

        Close.To([0, 0, 0, 0, 0, 12 * 0.7, 0, 12 * 0.95], needs.EnergyKwh.Values);
    }

    [Theory]
    [InlineData("none", 7.5, -0.5)]
    [InlineData("default", 6.5, 0)]
    [InlineData("strict", 0, 0)]
    public async Task A_reserve_narrows_the_offer_in_assess_and_run(string rule, double upKw, double downKw)
    {
        // Every ramp is 1 kW, and the battery charges within 0.5 kW of its limit.
        using AssessBench bench = new AssessBench().Series("sun", [0, 0.5, 0, 0.5]).Series("nothing", [3.5, 0, 0, 0])
            .Set($"{SmallScenario.Home}.pv={{series: sun, scale: 2}}", $"reserves={rule}");

        await bench.AssessAsync("--at", "2019-01-01");
        Close.To([upKw, downKw], [bench.Numbers("curves.csv", "up_kw")[0], bench.Numbers("curves.csv", "down_kw")[0]]);

        await Tool.SucceedAsync(bench.Line("run"));
        Table steps = bench.Scratch.Csv("out/steps.csv");
        Close.To([upKw, downKw], [steps.Numbers("offer_up_kw")[0], steps.Numbers("offer_down_kw")[0]]);
    }

    private static TimeGrid HalfDays(int count) =>
        new(Instant.FromUtc(2019, 1, 1, 0, 0), Duration.FromHours(12), count, 1, DateTimeZone.Utc);
}
