using CellSim.Core.Assessment;
using CellSim.Core.Time;
using CellSim.Tests.Support;
using NodaTime;

namespace CellSim.Tests.Assessment;

public sealed class ReturnTests : IDisposable
{
    private const string Curves = "return-curves.csv", Days = "return-days.csv";

    private readonly AssessBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task Return_curve_and_balance_are_those_worked_out_by_hand()
    {
        // The lossless battery starts at 5 kWh and provides 3. It takes back 0.5 (all that is asked), 0.5 (all the power
        // that its charging leaves) and 1.
        await _bench.Series("ask", [1, 2, 0, -0.5, 0.5, -1.5, -1, 0]).Series("nothing", [0, 0, -1, -2, -1, 3.5, 0, 0])
            .AssessAsync();

        Close.To([5, 5, 4, 2, 1, 4.5, 4.5, 4.5], _bench.Numbers(Curves, "scheduled_kwh"));
        Close.To([4, 2, 1, -1, -2, 1.5, 1.5, 1.5], _bench.Numbers(Curves, "unreturned_kwh"));
        Close.To([0, 0, 0, -1, -2, -2, -2, -2], _bench.Numbers(Curves, "return_curve_kwh"));
        Close.To([0, 0, 0, -0.5, 0, -0.5, -1, 0], _bench.Numbers(Curves, "returned_kw"));
        Close.To([3, -2, 2.0 / 3], _bench.Row(Days, "home", "requested_kwh", "returned_kwh", "balance"));
        Assert.Equal(["2019-01-01T03:00:00+01:00"], _bench.Texts(Days, "due"));
        Close.To([5.0 / 6, 1, 2.0 / 3], _bench.Row("coverage.csv", "home", "total", "up", "down"));
    }

    [Fact]
    public async Task A_surplus_counts_efficiency_and_no_more_is_returned_than_is_owed()
    {
        // Drawing 4 kWh stores 3.2. The schedule then adds 2.4, to 10.6 of 10.
        await _bench.Series("ask", [-1.5, -2.5, 0, 0, 1.9, 1.9, 1.9]).Series("nothing", [0, 0, 0, 3, 0, 0, 0])
            .Set($"{AssessBench.Battery}.charge_efficiency=0.8").AssessAsync();

        Close.To([0, 0, 0, 0.6, 0.6, 0.6, 0.6], _bench.Numbers(Curves, "return_curve_kwh"));
        Close.To([0, 0, 0, 0, 1.9, 1.9, 0.2], _bench.Numbers(Curves, "returned_kw"));
        Close.To([1], _bench.Numbers(Days, "balance"));
    }

    [Fact]
    public async Task A_day_whose_steps_fit_only_one_by_one_is_not_served_and_the_return_ends_after_24_hours()
    {
        double[] ask = new double[52];
        (ask[1], ask[2]) = (3, 3.5);
        (ask[25], ask[49], ask[50]) = (2, -0.5, -0.4);

        await _bench.Series("ask", ask).AssessAsync();

        Assert.Equal(["not-served", "served", "served"], _bench.Texts(Days, "outcome"));
        Close.To([1], _bench.Numbers("coverage.csv", "total"));
        Close.To([0.25 / 2, 0.25 / 3], _bench.Row("balance.csv", "all", "balance_served", "balance_all"));
    }

    [Fact]
    public async Task PV_is_curtailed_only_for_what_the_store_cannot_take_and_that_is_not_returned()
    {
        await _bench.Series("ask", [-5, 3, 3]).Series("sun", [2, 2, 2])
            .Set($"{SmallScenario.Home}.pv={{series: sun, curtailable: true}}").AssessAsync();

        Close.To([-1, 4, 0.8], _bench.Row(Days, "home", "curtailed_kwh", "returned_kwh", "balance"));
    }

    [Fact]
    public void The_days_request_reaches_an_hour_to_either_side_or_to_a_change_of_sign()
    {
        var time = new TimeGrid(Instant.FromUtc(2019, 1, 1, 0, 0), Duration.FromMinutes(15), 192, 24, DateTimeZone.Utc);
        double[] requestKw = [.. Enumerable.Repeat(1.0, 192)];
        (requestKw[40], requestKw[120], requestKw[121]) = (5, -1, -7);

        Assert.Equal(
            [(36, 8, 3.0), (120, 2, -2.0)],
            DailyRequest.AllOf(requestKw, time).Select(each => (each.FirstStep, each.Steps, each.EnergyKwh)));
    }
}
