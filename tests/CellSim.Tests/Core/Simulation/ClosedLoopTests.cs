using CellSim.Core.Devices;
using CellSim.Core.Devices.Batteries;
using CellSim.Core.Devices.Cars;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Solar;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Devices.WaterHeaters;
using CellSim.Core.Results;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Tests.Support;
using CsCheck;

namespace CellSim.Tests.Core.Simulation;

/// <summary>What must hold in every run.</summary>
public sealed class ClosedLoopTests
{
    private const int Cases = 150;

    [Fact]
    public void Stores_and_powers_stay_in_their_limits() => Seeded.Check(RandomRuns.Portfolios, Cases, spec =>
    {
        foreach ((DeviceSpec device, DeviceTrace[] steps) in ByDevice(spec, PlainLoop.Run(spec.Traced())))
        {
            Assert.All(steps, step => Assert.InRange(step.Outcome.ActualKw, device.Box.MinKw, device.Box.MaxKw + 1e-12));
            if (StoreOf(device) is { } store)
            {
                Assert.All(steps, step =>
                {
                    Assert.InRange(step.Published.Store!.StoredKwh, -store.MarginKwh, store.CapacityKwh + store.MarginKwh);
                    Assert.InRange(step.Published.Store.BaselineStoredKwh, 0, store.CapacityKwh);
                    Assert.InRange(step.Outcome.BalanceErrorKwh, 0, 1e-10);
                });
            }
        }
    });

    [Fact]
    public void The_meter_equals_storage_change_plus_demand_plus_losses() => Seeded.Check(RandomRuns.Portfolios, Cases, drawn =>
    {
        PortfolioSpec spec =
            drawn.WithHouseholds(
                home => home with { Devices = [.. home.Devices.Where(each => each is not (CarSpec or HeatingSystemSpec))] });
        RunRecord run = PlainLoop.Run(spec.Traced());
        (DeviceSpec Device, DeviceTrace[] Steps)[] devices = [.. ByDevice(spec, run)];
        double hours = spec.Time.StepHours;
        for (int step = 0; step < spec.Time.Count - 1; step++)
        {
            double demandKwh = hours * spec.Households.Sum(home => (home.LoadKw?[step] ?? 0) - (home.AnyPvKw?[step] ?? 0));
            double devicesKwh = devices.Sum(each => ElectricityTaken(each.Device, each.Steps, step, hours));

            Assert.Equal(demandKwh + devicesKwh, hours * run.Steps[step].Outcome.ActualKw, 1e-9);
        }
    });

    [Fact]
    public void Delivery_is_dispatch_plus_rebound_and_meets_every_request_inside_the_offer() =>
        Seeded.Check(RandomRuns.Portfolios, Cases, spec =>
            Assert.All(PlainLoop.Run(spec with { Split = RequestSplit.Pooled }).Steps, step =>
        {
            Outcome outcome = step.Outcome;
            double reachableKw = Math.Clamp(
                step.RequestKw, outcome.ReboundKw + step.Offered.DownKw, outcome.ReboundKw + step.Offered.UpKw);

            Assert.Equal(outcome.DispatchedKw + outcome.ReboundKw, outcome.DeliveredKw, 1e-9);
            Assert.Equal(step.RequestKw == 0 ? outcome.ReboundKw : reachableKw, outcome.DeliveredKw, 1e-8);
        }));

    [Fact]
    public void Zero_requests_give_exactly_the_baseline_that_a_run_with_requests_reports() =>
        Seeded.Check(RandomRuns.Portfolios, Cases, spec =>
        {
            List<PortfolioStep> asked = PlainLoop.Run(spec).Steps;
            List<PortfolioStep> alone = PlainLoop.Run(spec with { RequestKw = Profile.Constant(0, spec.Time) }).Steps;

            Assert.Equal(asked.Select(step => step.Outcome.BaselineKw), alone.Select(step => step.Outcome.ActualKw));
            Assert.Equal(asked.Select(step => step.Outcome.InBaseline(HeatPumpSpec.UnmetHeat)),
                alone.Select(step => step.Outcome.Of(HeatPumpSpec.UnmetHeat)));
            Assert.All(
                alone, step => Assert.Equal((0, 0, 0), (step.Outcome.DeliveredKw, step.Outcome.AbsoluteReboundKw, step.OwedKwh)));
        });

    [Fact]
    public void An_idle_lossy_store_ends_the_same_at_5_15_and_60_minutes() =>
        Seeded.Check(Gen.Select(Gen.Int[1, 200], Gen.Int[1, 24]), 30, drawn =>
        {
            (double lossPerHour, int hours) = (drawn.Item1 / 1000.0, drawn.Item2);
            var store = new StoreSpec(10, 0.8, lossPerHour);
            foreach (int minutes in new[] { 5, 15, 60 })
            {
                TimeGrid time = Specs.Time((hours * 60 / minutes) + 1, minutes, horizonSteps: 4);
                Profile nothing = Profile.Constant(0, time);
                DeviceSpec[] devices =
                    [new BatterySpec(store, 5), Specs.HeatPump(3, 3, nothing, store) with { GivenPowerKw = nothing }];

                Assert.All(devices, device => Assert.Equal(
                    8 * Math.Pow(1 - lossPerHour, hours),
                    Specs.RunAlone(device, Specs.Rules(time), nothing.Values)[^1].Published.Store!.StoredKwh,
                    1e-12));
            }
        });

    [Fact]
    public void Pooled_districts_cover_for_each_other_and_fixed_ones_are_asked_by_their_homes()
    {
        // 6 kW for three homes, of which only the one in the south has a battery.
        PortfolioSpec spec = Specs.Portfolio(
            Specs.Rules(Specs.Time(1)),
            [6],
            Specs.Home("north", "a"),
            Specs.Home("north", "b"),
            Specs.Home("south", "c", Specs.Battery(20, 9)));

        Assert.Equal(6, PlainLoop.Run(spec).Steps[0].Outcome.DeliveredKw, 1e-12);
        Assert.Equal(2, PlainLoop.Run(spec with { Split = RequestSplit.Fixed }).Steps[0].Outcome.DeliveredKw, 1e-12);
    }

    private static StoreSpec? StoreOf(DeviceSpec device) =>
        (device as BatterySpec)?.Store ?? (device as HeatPumpSpec)?.Storage ?? (device as WaterHeaterSpec)?.Tank;

    private static IEnumerable<(DeviceSpec Device, DeviceTrace[] Steps)> ByDevice(PortfolioSpec spec, RunRecord run)
    {
        ILookup<string, DeviceTrace> traces = run.Steps
            .SelectMany(step => step.Districts).SelectMany(district => district.Traces).ToLookup(trace => trace.Device);
        return spec.Households.SelectMany(home => home.Devices.Select(device => (device, traces[home.NameOf(device)].ToArray())));
    }

    /// <summary>Worked out from the stored energies alone, not from the power that the device reports.</summary>
    private static double ElectricityTaken(DeviceSpec device, DeviceTrace[] steps, int step, double hours)
    {
        if (StoreOf(device) is not { } store)
        {
            return hours * steps[step].Outcome.Of(CurtailablePvSpec.Curtailed);
        }

        double beforeKwh = steps[step].Published.Store!.StoredKwh;
        double lossKwh = beforeKwh * (1 - Math.Pow(1 - store.LossPerHour, hours));
        double inKwh = steps[step + 1].Published.Store!.StoredKwh - beforeKwh + lossKwh;
        return device switch
        {
            BatterySpec battery => inKwh > 0 ? inKwh / battery.ChargeEfficiency : inKwh * battery.DischargeEfficiency,
            HeatPumpSpec pump =>
                (inKwh + (hours * (pump.HeatDemandKw[step] - steps[step].Outcome.Of(HeatPumpSpec.UnmetHeat)))) / pump.Cop.At(
                    step),
            WaterHeaterSpec heater =>
                inKwh + (hours * (heater.DrawKw[step] - steps[step].Outcome.Of(TapWaterTank.UnmetHotWater))),
            _ => throw new NotSupportedException(),
        };
    }
}
