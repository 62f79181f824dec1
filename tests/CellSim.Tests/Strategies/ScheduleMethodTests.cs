using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Equipment;
using CellSim.Core.Flexibility;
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

    /// <summary>Rounding errors grow with the loss, the further back a method goes through the steps.</summary>
    [Theory]
    [InlineData(1, 0.2)]
    [InlineData(1, 0.7)]
    [InlineData(1, 0.99)]
    [InlineData(2, 0.7)]
    public void Stores_that_leak_fast_are_planned_as_cheaply(int stores, double lossPerHour) =>
        Seeded.Check(Homes(stores, leastCents: 8), 20, drawn =>
        {
            HomeStretch home = drawn with { Stores = Array.ConvertAll(drawn.Stores, store => Leaking(store, lossPerHour)) };

            StretchPlan? plan = CheapestSchedule.Of(home, (_, _) => null);

            Assert.NotNull(plan);
            Assert.Equal(CostEur(home, ScheduleProgram.Solve(home, null)!.PowerKw), CostEur(home, plan.PowerKw), 1e-4);
        });

    /// <summary>
    /// A demand of 4 takes the 3 that a cheap arc delivers for 2 at a gain of 1.5, and 1 from a dear arc. A demand of 9 is more
    /// than both deliver.
    /// </summary>
    [Fact]
    public void A_flow_passes_the_proof_only_if_it_is_possible_and_the_cheapest()
    {
        var network = new GainNetwork();
        bool Solve(double demand)
        {
            network.Clear(1);
            network.Add(network.Outside, 0, gain: 1, most: 5, cost: 0.4);
            network.SetNode(0, demand, network.Add(network.Outside, 0, gain: 1.5, most: 2, cost: 0.3));
            return new NetworkSimplex(network).Solve();
        }

        bool Passes(double dear, double cheap)
        {
            (network.Arcs[0].Flow, network.Arcs[1].Flow) = (dear, cheap);
            return network.IsOptimal();
        }

        Assert.False(Solve(9));
        Assert.True(Solve(4));
        Close.To([1, 2, 0.4], [network.Taken(0), network.Taken(1), network.Nodes[0].Price]);
        Assert.Equal(
            [true, false, false, false, false],
            [Passes(1, 2), Passes(2.5, 1), Passes(0.25, 2.5), Passes(2, 2), Passes(double.NaN, 2)]);
    }

    private static StoreStretch Leaking(StoreStretch store, double lossPerHour)
    {
        StoragePhysics old = store.Physics;
        var physics = new StoragePhysics(
            new StoreSpec(old.CapacityKwh, 0, lossPerHour),
            new FlexibilityBox(old.MinKw, old.MaxKw, old.CapacityKwh, default),
            old.DischargeEfficiency,
            old.StepHours);
        return new StoreStretch(physics, store.StartKwh, store.Steps);
    }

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
