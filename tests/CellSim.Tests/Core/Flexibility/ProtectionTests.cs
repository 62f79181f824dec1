using CellSim.Core.Devices;
using CellSim.Core.Devices.Cars;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Devices.WaterHeaters;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Tests.Support;
using CsCheck;
using static CellSim.Tests.Support.Specs;

namespace CellSim.Tests.Core.Flexibility;

public sealed class ProtectionTests
{
    [Theory]
    [InlineData(false, new[] { 0.0, 0, 0 })]
    [InlineData(true, new[] { 4.0, 1, 0 })]
    public void A_battery_that_will_run_empty_offers_up_only_if_needs_alone_are_protected(bool needs, double[] upKw)
    {
        // It holds 6 kWh, and its schedule takes 2 kWh in each step.
        RunRules rules = Rules(Time(3)) with { Protection = needs ? Protection.Needs : Protection.Schedule };

        DeviceTrace first = RunAlone(Battery(12, 9, Series(-2, -2, -2)), rules, 0, 0, 0)[0];

        Close.To(upKw, first.Published.Offer.UpKw.ToArray());
    }

    [Fact]
    public void A_heat_pump_keeps_the_heat_for_a_peak_that_it_could_not_serve_alone()
    {
        // The peak takes 3 kWh more than the pump gives. It is planned to hold 4 kWh by then.
        HeatPumpSpec pump = HeatPump(2, 1, Series(0, 5), new StoreSpec(10, 0.2)) with { GivenPowerKw = Series(2, 1) };

        DeviceTrace first = RunAlone(pump, Rules(Time(2)) with { Protection = Protection.Needs }, 0, 0)[0];

        Close.To([1, 0], first.Published.Offer.UpKw.ToArray());
    }

    [Fact]
    public void No_request_costs_a_departure_charge_or_heat_that_the_pump_can_give() => Seeded.Check(
        Gen.Select(RandomRuns.Portfolios, Gen.Int[0, 30], Gen.Int[2, 10], Gen.Int[-20, 20]),
        250,
        drawn =>
        {
            PortfolioSpec spec = drawn.Item1.WithDevices((_, device) => device switch
            {
                HeatPumpSpec pump => pump with { ElectricKw = 3.1, HeatKw = null },
                HeatingSystemSpec system => system with { BackupKw = 10 },
                WaterHeaterSpec heater => heater with { PowerKw = 3.1 },
                _ => device,
            });
            spec = spec with
            {
                Rules = spec.Rules with { Protection = Protection.Needs },
                Events = [new RequestEvent(new StepRange(drawn.Item2, drawn.Item3), drawn.Item4)],
            };
            Assert.All(PlainLoop.Run(spec).Steps.Select(step => step.Outcome), outcome =>
            {
                Assert.InRange(outcome.Of(HeatPumpSpec.UnmetHeat) + outcome.Of(TapWaterTank.UnmetHotWater), 0, 1e-8);
                Assert.InRange(outcome.Of(CarSpec.Shortfall), 0, outcome.InBaseline(CarSpec.Shortfall) + 1e-8);
            });
        });
}
