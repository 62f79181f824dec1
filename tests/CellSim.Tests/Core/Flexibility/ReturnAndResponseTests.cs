using CellSim.Core.Devices;
using CellSim.Core.Devices.Batteries;
using CellSim.Core.Flexibility;
using CellSim.Tests.Support;
using NodaTime;
using static CellSim.Tests.Support.Specs;

namespace CellSim.Tests.Core.Flexibility;

/// <summary>Hand calculations in steps of an hour, on an idle lossless battery that holds 10 of 20 kWh.</summary>
public sealed class ReturnAndResponseTests
{
    private static readonly BatterySpec Idle = Battery(capacityKwh: 20, powerKw: 4);

    [Fact]
    public void Under_opposite_request_the_debt_stays_until_a_request_repays_it()
    {
        DeviceTrace[] steps = RunAlone(Idle, Rules(Time(5)), 3, 3, 0, -2, 0);

        Close.To([3, 3, 0, -2, 0], Delivered(steps));
        Close.To([3, 6, 6, 4, 4], steps.Select(step => step.OwedKwh));
    }

    [Fact]
    public void Immediate_return_starts_after_one_idle_step_at_full_power() =>
        Close.To([3, 3, 0, -4, -2, 0], Delivered(RunAlone(Idle, Rules(Time(6), ReturnPolicy.Immediate), 3, 3, 0, 0, 0, 0)));

    [Fact]
    public void Spread_return_is_even_over_its_time() =>
        Close.To([3, 3, 0, -2, -2, -2, 0], Delivered(RunAlone(Idle, Rules(Time(7), Spread(3)), 3, 3, 0, 0, 0, 0, 0)));

    [Fact]
    public void What_the_power_limit_holds_back_returns_after_the_spread_time() =>
        Close.To([4, 4, 2, 0, -4, -4, -2, 0], Delivered(RunAlone(Idle, Rules(Time(8), Spread(2)), 4, 4, 2, 0, 0, 0, 0, 0)));

    [Fact]
    public void A_dispatch_adds_to_the_return_of_its_step_and_suspends_it_in_the_next()
    {
        // 6 kWh are owed, 2 a step. In step 3 the request of 1 needs a dispatch of 3. Then 7 return over 3 steps.
        DeviceTrace[] steps = RunAlone(Idle, Rules(Time(8), Spread(3)), 3, 3, 0, 1, 0, 0, 0, 0);

        Close.To([3, 3, 0, 3, 0, 0, 0, 0], steps.Select(step => step.Outcome.DispatchedKw));
        Close.To([0, 0, 0, -2, 0, -7.0 / 3, -7.0 / 3, -7.0 / 3], steps.Select(step => step.Outcome.ReboundKw));
    }

    [Fact]
    public void A_return_pays_the_losses_of_both_directions()
    {
        BatterySpec lossy = Idle with { ChargeEfficiency = 0.8, DischargeEfficiency = 0.5 };

        Close.To([1, 0, -2.5, 0], Delivered(RunAlone(lossy, Rules(Time(4), ReturnPolicy.Immediate), 1, 0, 0, 0)));
    }

    [Fact]
    public void Energy_given_before_the_horizon_saw_its_use_comes_back_as_rebound()
    {
        // The schedule empties the battery in steps 2 to 4, which the two-step horizon of step 0 can't see.
        DeviceTrace[] steps = RunAlone(
            Idle with { GivenPowerKw = Series(0, 0, -4, -4, -2) }, Rules(Time(5, horizonSteps: 2)), 3, 0, 0, 0, 0);

        Close.To([0, 0, 0, -1, -2], steps.Select(step => step.Outcome.ReboundKw));
    }

    [Fact]
    public void Reaction_time_takes_its_share_off_the_first_step_and_the_rest_is_delivered()
    {
        BatterySpec slow = Idle with { Response = new Response(Duration.FromMinutes(15), Duration.Zero) };

        DeviceTrace first = RunAlone(slow, Rules(Time(4)), 10, 0, 0, 0)[0];

        Close.To([3, 3, 3, 2.5], first.Published.Offer.UpKw.ToArray());
        Close.To([-3, -3, -3, -2.5], first.Published.Offer.DownKw.ToArray());
        Assert.Equal(3, first.Outcome.DeliveredKw, 1e-12);
    }

    [Fact]
    public void A_long_duty_cycle_locks_the_set_point_and_announces_it_as_rebound()
    {
        BatterySpec sluggish = Idle with
        {
            GivenPowerKw = Series(0, 1, 0, 0, 0),
            Response = new Response(Duration.Zero, Duration.FromMinutes(150)),
        };

        DeviceTrace[] steps = RunAlone(sluggish, Rules(Time(5)), 2, -1, -1, 0, 0);

        Close.To([-2, -2, -2, 0, 0], steps.Select(step => step.Outcome.ActualKw));
        Close.To([0, 3, 2, 0, 0], steps.Select(step => step.Published.Offer.ReboundKw));
        Close.To([-4, 0, 0, -4, -4], steps.Select(step => step.Published.Offer.DownKw[0]));
    }

    [Fact]
    public void A_duty_cycle_within_the_step_locks_nothing() => Close.To(
        [2, -1, 1],
        Delivered(
            RunAlone(Idle with { Response = new Response(Duration.Zero, Duration.FromHours(1)) }, Rules(Time(3)), 2, -1, 1)));

    private static ReturnPolicy Spread(int hours) => ReturnPolicy.Spread(Duration.FromHours(hours));

    private static IEnumerable<double> Delivered(DeviceTrace[] steps) => steps.Select(step => step.Outcome.DeliveredKw);
}
