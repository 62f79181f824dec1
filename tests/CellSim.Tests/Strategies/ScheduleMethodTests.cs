using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Equipment;
using CellSim.Core.Schedules;
using CellSim.Core.Time;
using CellSim.Optimization.Schedules;
using CellSim.Tests.Support;
using CsCheck;

namespace CellSim.Tests.Strategies;

/// <summary>The fast methods for plain stores against the general solver, over a day and its look ahead.</summary>
public sealed class ScheduleMethodTests
{
    private static readonly TimeGrid Time = Specs.Time(144, 15, 1);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void At_usual_prices_a_schedule_costs_what_the_linear_program_finds(int stores) =>
        Seeded.Check(Homes(stores, leastCents: 8), 40, home =>
        {
            StretchPlan? plan = CheapestSchedule.Of(home, (_, _) => null);

            Assert.NotNull(plan);
            Assert.Equal(CostEur(home, ScheduleProgram.Solve(home, null)!.PowerKw), CostEur(home, plan.PowerKw), 1e-4);
        });

    [Fact]
    public void At_any_prices_the_network_costs_what_the_linear_program_finds_within_the_same_ways() =>
        Seeded.Check(Homes(2, leastCents: -15), 15, home =>
        {
            double[][]? guideKw = CheapestSchedule.Of(home, (_, _) => null)?.PowerKw;
            StretchPlan? plan = StoreNetwork.Solve(home, guideKw);

            Assert.True(guideKw is not null && plan is { GoesBothWays: false });
            Assert.Equal(CostEur(home, ScheduleProgram.Solve(home, guideKw)!.PowerKw), CostEur(home, plan.PowerKw), 1e-4);
        });

    [Fact]
    public void Both_kinds_of_dynamic_programming_choose_alike_among_equally_cheap_plans() =>
        Seeded.Check(Homes(1, leastCents: 8), 100, home =>
            Close.To(CheapestCourse.Plan(home, home.Stores[0]), ConvexCourse.Plan(home, home.Stores[0])!, 1e-5));

    /// <summary>Import prices are whole cents for an hour at a time, or flat, so that many plans cost the same.</summary>
    private static Gen<HomeStretch> Homes(int stores, int leastCents) =>
        from devices in Gen.OneOf<ISchedulable>(
            RandomRuns.Battery(Time).Select(ISchedulable (each) => each),
            RandomRuns.HeatPump(Time).Select(ISchedulable (each) => each)).Array[stores]
        from otherW in Gen.Int[-4000, 3000].Array[Time.Count]
        from cents in Gen.Int[leastCents, 40].Array[Time.Count]
        from stepsPerPrice in Seeded.AnyOf(1, 4, 4, Time.Count)
        let import = Enumerable.Range(0, Time.Count).Select(step => cents[step / stepsPerPrice] / 100.0).ToArray()
        let context = new DeviceContext("device", Specs.Rules(Time), DeviceKinds.Results)
        select new HomeStretch(
            Array.ConvertAll(otherW, watts => watts / 1000.0),
            import,
            Array.ConvertAll(import, price => price < 0 ? price : 0.08),
            [.. devices.Select(device => device.StoreIn(context)).Select(store =>
                new StoreStretch(store.Physics, store.InitialKwh, [.. Enumerable.Range(0, Time.Count).Select(store.At)]))]);

    /// <summary>Runs the stores at these powers, which must keep their limits, and adds up the bill and the penalties.</summary>
    private static double CostEur(HomeStretch home, double[][] powerKw)
    {
        double hours = Time.StepHours, eur = hours * home.DrawKw(powerKw).Select((kw, step) => home.CostPerHour(step, kw)).Sum();
        foreach ((StoreStretch store, double[] ownKw) in home.Stores.Zip(powerKw))
        {
            (StoragePhysics physics, double kwh) = (store.Physics, store.StartKwh);
            foreach (((double gain, double demandKw), double kw) in store.Steps.Zip(ownKw))
            {
                kwh = (physics.Retention * kwh) + (hours * ((kw > 0 ? gain * kw : kw / physics.DischargeEfficiency) - demandKw));
                Assert.InRange(kw, physics.MinKw - 1e-6, physics.MaxKwAt(gain) + 1e-6);
                Assert.InRange(kwh, (-hours * demandKw) - 1e-6, physics.CapacityKwh + 1e-6);
                eur += (HomeStretch.UnmetHeatEurPerKwh * Math.Max(0, -kwh)) + (store.WearEurPerKwh * hours * Math.Abs(kw));
                kwh = Math.Max(0, kwh);
            }
        }

        return eur;
    }
}
