using CellSim.Core.Devices;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Planning;
using CellSim.Core.Results;
using CellSim.Core.Simulation;
using CellSim.Input.Scenarios;
using CellSim.Optimization.Solving;
using CellSim.Tests.Support;
using CsCheck;
using Xunit.Abstractions;

namespace CellSim.Tests.Buildings;

/// <summary>Holds a heating system's offers against comfort, a replay, and a linear program over its stores.</summary>
public sealed class HeatingOfferTests(ITestOutputHelper output)
{
    private const double ToleranceK = 1e-6;
    private const double ToleranceKw = 1e-6;

    /// <summary>Several days, so that the limits are worked out anew many times.</summary>
    private static readonly Gen<(RunRules Rules, HeatingSystemSpec System, double[] RequestKw)> Runs =
        from usual in RandomRuns.Rules
        from minutes in Gen.OneOf(30, 60)
        let time = Specs.Time(200, minutes, usual.Time.HorizonSteps)
        from system in RandomRuns.HeatingSystem(time)
        from requests in RandomRuns.Requests(time, 4)
        from hold in Gen.OneOf(1, 7, 40)
        select (
            Specs.Rules(time, usual.Return) with { Protection = usual.Protection },
            system,
            requests.Select((_, step) => requests[step / hold]).ToArray());

    [Fact]
    public void Flexibility_never_makes_comfort_worse_than_both_its_limit_and_the_baseline() => Seeded.Check(Runs, 150, run =>
    {
        PortfolioSpec spec = Specs.Portfolio(run.Rules, run.RequestKw, Specs.Home("d", "h", run.System)) with
        {
            Events = [new(new(30, 9), 0.7), new(new(34, 9), 0.3), new(new(90, 12), -1), new(new(150, 3), 2)],
        };
        DeviceTrace[] baseline = Specs.RunAlone(run.System, run.Rules, new double[run.RequestKw.Length]);
        foreach ((int step, PortfolioStep whole) in PlainLoop.Run(spec.Traced()).Steps.Index())
        {
            DeviceTrace trace = whole.Districts[0].Traces[0];
            foreach (StepResult harm in new[] { HeatingSystemSpec.Discomfort, TapWaterTank.BelowLeast, HeatPumpSpec.UnmetHeat,
                TapWaterTank.UnmetHotWater })
            {
                Assert.True(trace.Outcome.Of(harm) <= baseline[step].Outcome.Of(harm)
                    + ToleranceK, $"{harm.StepColumn} in step {step}");
            }

            double leastC = Math.Min(run.System.HotWater?.Tank.MinC ?? double.NaN, baseline[step].Temperatures.HotWaterC);
            Assert.False(trace.Temperatures.HotWaterC < leastC - ToleranceK, $"Cold water in step {step}");
            Assert.Equal(trace.Outcome.DispatchedKw + trace.Outcome.ReboundKw, trace.Outcome.DeliveredKw, 1e-8);
            Assert.InRange(trace.Outcome.ActualKw, 0, run.System.Box.MaxKw + 1e-8);
            Assert.InRange(trace.Outcome.BalanceErrorKwh, 0, 1e-8);
        }
    });

    [Fact]
    public void Every_entry_can_be_held_and_one_store_offers_all_there_is() => Seeded.Check(Runs, 60, run =>
    {
        using var solver = new Solver(new SolveLimits(0, null), CancellationToken.None);
        PortfolioSpec spec = Specs.Portfolio(run.Rules, run.RequestKw, Specs.Home("d", "h", run.System with { BackupKw = 0 }));
        bool isOneStore = run.System is { Buffer: null, HotWater: null };
        PlainLoop.Run(spec, seeDevices: (step, devices) =>
        {
            var system = (HeatingSystem)devices.Single();
            Offer offer = system.Report.Offer;
            foreach (int steps in step % 29 == 0 ? new[] { 1, (offer.Steps + 1) / 2, offer.Steps }.Distinct() : [])
            {
                foreach (int direction in (int[])[1, -1])
                {
                    double offeredKw = direction * offer.Toward(direction)[steps - 1];
                    double bestKw = BestKw(solver, system, step, steps, direction, isFirm: false);
                    Assert.True(offeredKw <= bestKw + ToleranceKw, $"{offeredKw} kW of {bestKw} in step {step} for {steps}");

                    // The program may also move heat from one store to another, which an offer never does.
                    Assert.True(!isOneStore
                        || offeredKw >= bestKw - ToleranceKw, $"Only {offeredKw} kW of {bestKw} in step {step}");
                }
            }
        });
    });

    [Fact]
    public void Every_entry_keeps_comfort_and_its_power_in_a_replay() => Seeded.Check(Runs, 100, run => PlainLoop.Run(
        Specs.Portfolio(run.Rules, run.RequestKw, Specs.Home("d", "h", run.System)),
        seeDevices: (step, devices) =>
        {
            var system = (HeatingSystem)devices.Single();
            ProjectedStep[] range = system.Outlook(step).ToArray();
            ProjectedHeating[] course = system.Course(step).ToArray();
            (double[] upKw, double[] downKw) = (new double[course.Length], new double[course.Length]);
            (var up, var down) = (new StoreShares[course.Length], new StoreShares[course.Length]);
            HeatingCurves.FillUp(system.Baseline.Physics, course, range, upKw, up);
            HeatingCurves.FillDown(system.Baseline.Physics, course, range, downKw, down);
            Assert.Equal([.. system.Report.Offer.UpKw, .. system.Report.Offer.DownKw], (double[])[.. upKw, .. downKw]);
            for (int steps = 1; steps <= course.Length && step % 5 == 0; steps++)
            {
                Replay(system, course, up[steps - 1], upKw[steps - 1], steps, run.Rules.Protection);
                Replay(system, course, down[steps - 1], downKw[steps - 1], steps, run.Rules.Protection);
            }
        }));

    [Theory]
    [InlineData("floor", "null", 0.7)]
    [InlineData("radiator", "null", 0.7)]
    [InlineData("radiator", "{ volume_l: 500 }", 0.5)]
    public void With_hot_water_a_winter_offer_comes_near_the_linear_programs(string emitter, string buffer, double leastShare)
    {
        using var scratch = new Scratch();
        PortfolioSpec spec = ScenarioReader.Read(
            scratch.Write("house.yaml", HeatedHouse.Yaml),
            [$"{HeatedHouse.Home}.building.emitter={emitter}", $"{HeatedHouse.Home}.heat_pump.storage={buffer}",
                "protect=needs"]).Portfolio;
        using var solver = new Solver(new SolveLimits(0, null), CancellationToken.None);
        var sums = new SortedDictionary<(bool IsFirm, int Direction, int Steps), (double OfferedKw, double BestKw)>();
        PlainLoop.Run(spec, seeDevices: (step, devices) =>
        {
            var system = (HeatingSystem)devices.Single();
            if (step % 23 != 0 || spec.Time.HorizonAt(step) < 16)
            {
                return;
            }

            Offer offer = system.Describe(step).Offer;
            foreach ((bool isFirm, int direction, int steps) in
                from isFirm in (bool[])[false, true]
                from direction in (int[])[1, -1]
                from steps in (int[])[1, 4, 16]
                select (isFirm, direction, steps))
            {
                double offeredKw = direction * (isFirm ? offer.Firm.At(direction, steps) : offer.Toward(direction)[steps - 1]);
                double bestKw = BestKw(solver, system, step, steps, direction, isFirm);
                Assert.True(offeredKw <= bestKw + ToleranceKw, $"{offeredKw} kW of {bestKw} in step {step}");
                (double offeredSum, double bestSum) = sums.GetValueOrDefault((isFirm, direction, steps));
                sums[(isFirm, direction, steps)] = (offeredSum + Math.Max(0, offeredKw), bestSum + Math.Max(0, bestKw));
            }
        });

        foreach (((bool isFirm, int direction, int steps), (double offeredKw, double bestKw)) in sums)
        {
            output.WriteLine(
                $"{emitter} {buffer} firm {isFirm} direction {direction} steps {steps}: {offeredKw / bestKw:P0} of {bestKw:0.0}");
        }

        Assert.InRange(sums.Values.Sum(sum => sum.OfferedKw) / sums.Values.Sum(sum => sum.BestKw), leastShare, 1);
    }

    private static void Replay(
        HeatingSystem system, ProjectedHeating[] course, StoreShares shares, double heldKw, int steps, Protection protection)
    {
        (HeatingPhysics physics, HeatLevels levels) = (system.Baseline.Physics, system.Levels);
        foreach ((int index, ProjectedHeating step) in course[..(protection == Protection.Needs ? steps : course.Length)].Index())
        {
            double flexibilityKw = index < steps ? heldKw : 0;
            Heats heats = flexibilityKw == 0 ? step.Heats : HeatingCurves.Deliver(step, shares, flexibilityKw);
            HeatingPower power = HeatingPhysics.PowerFor(heats, step.Conditions);
            Assert.Equal(step.Power.TotalKw - flexibilityKw, power.TotalKw, 1e-8);
            Assert.InRange(power.RodKw, 0, step.Power.RodKw + 1e-8);
            HeatLevels end = physics.End(physics.Idle(levels, step.Conditions), heats);
            Assert.InRange(physics.FeltKwh(end, heats), step.Limits.LeastFeltKwh - 1e-8, step.Limits.MostFeltKwh + 1e-8);
            Assert.InRange(end.BufferKwh, -physics.BufferMarginKwh - 1e-8, physics.BufferKwh + physics.BufferMarginKwh + 1e-8);
            Assert.InRange(end.WaterKwh, step.Limits.Least.WaterKwh - 1e-8, physics.WaterKwh + 1e-8);
            levels = end.Held;
        }
    }

    /// <summary>The most that any course within the offer's limits holds, counted from the projection or the baseline.</summary>
    private static double BestKw(Solver solver, HeatingSystem system, int first, int steps, int direction, bool isFirm)
    {
        var model = new LinearModel();
        (HeatingPhysics physics, Linear heldKw) = (system.Baseline.Physics, model.Variable(-100, 100));
        (Linear mass, Linear buffer, Linear water) = (system.Levels.MassKwh, system.Levels.BufferKwh, system.Levels.WaterKwh);
        void Keep(Linear level, double leastKwh, double mostKwh) => model.Between(leastKwh - 1e-9, level, mostKwh + 1e-9);
        foreach ((int index, ProjectedHeating step) in system.Course(first)[..steps].ToArray().Index())
        {
            (Linear roomKw, Linear spaceKw, Linear waterKw) = (model.Variable(), model.Variable(), model.Variable());
            (HeatingConditions given, HeatLimits limits) = (step.Conditions, step.Limits);
            model.AtMost((spaceKw / given.Space.HeatKw) + (waterKw / given.Water.HeatKw), 1);
            mass = (physics.Room.Retention * mass) + given.DriftKwh + (physics.Room.GainHours * roomKw);
            buffer = (physics.BufferRetention * buffer) + (physics.Hours * (spaceKw - roomKw));
            water = (physics.WaterRetention * water) + (physics.Hours * (waterKw - given.DrawKw));
            Keep(mass, limits.Least.MassKwh, limits.Most.MassKwh);
            Keep(mass + (physics.Room.DirectHours * roomKw), limits.LeastFeltKwh, limits.MostFeltKwh);
            Keep(buffer, limits.Least.BufferKwh, limits.Most.BufferKwh);
            Keep(water, limits.Least.WaterKwh, limits.Most.WaterKwh);
            water += Math.Max(0, -limits.Least.WaterKwh);
            double fromKw = isFirm ? system.Baseline[first + index].Power.TotalKw : step.Power.TotalKw;
            Linear givenKw = direction * (fromKw - (spaceKw / given.Space.Cop) - (waterKw / given.Water.Cop));
            model.AtMost(heldKw, givenKw);
        }

        model.Minimise(-1 * heldKw);
        return solver.Solve(model)[heldKw];
    }
}
