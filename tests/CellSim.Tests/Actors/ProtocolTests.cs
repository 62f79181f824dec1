using Akka.Actor;
using Akka.Dispatch;
using Akka.TestKit.Xunit2;
using CellSim.Actors.Aggregation;
using CellSim.Actors.Checkpoints;
using CellSim.Actors.Homes;
using CellSim.Actors.Running;
using CellSim.Actors.Stepping;
using CellSim.Actors.Threading;
using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Tests.Support;
using static CellSim.Tests.Support.Specs;

namespace CellSim.Tests.Actors;

/// <summary>Each actor alone, with the test as its parent.</summary>
public sealed class ProtocolTests() : TestKit(
    Dispatching.Configure(threads: 2).WithFallback("akka.test.single-expect-default = 30s"))
{
    private static readonly DeviceSpec Pump = HeatPump(2, 3, Series(3, 3, 3), new StoreSpec(12, 0.5));

    private readonly RunContext _run = new(Rules(Time(3)));

    [Fact]
    public void A_battery_answers_each_step_with_its_outcome_and_the_next_offer()
    {
        var home = new Household(Home("d", "h", Battery(10, 4)), _run.Rules);
        home.Open(0);
        IActorRef battery = ChildActorOf(DeviceActor.Hosting(home.Devices[0], child: 7, _run));

        battery.Tell(new Open(0));
        Reported opened = ExpectMsg<Reported>();
        Assert.Equal(7, opened.Child);
        Close.To([4, 2.5, 5.0 / 3], opened.Report.Offer.UpKw.ToArray());

        battery.Tell(new Step { Index = 0, SetPoint = new SetPoint(3) });
        StepReport report = ExpectMsg<Reported>().Report;
        Assert.Equal(3, report.Outcome.DeliveredKw);
        Close.To([2, 1], report.Offer.UpKw.ToArray());
    }

    [Fact]
    public void A_heat_storage_answers_with_its_level_and_loss()
    {
        var store = new Store(retention: 0.5, floorKwh: 0, ceilingKwh: 12, initialKwh: 6);
        IActorRef storage = ChildActorOf(Spawn.InDistrict(() => new StoreActor(store, 0, "s", _run)));

        storage.Tell(new Exchange { Step = 0, Flow = new StoreFlow(InKwh: 4, OutKwh: 2, BaselineKwh: 0) });

        Assert.Equal(new StoreLevel(StoredKwh: 5, LostKwh: 3), ExpectMsg<Exchanged>().Level);
    }

    [Fact]
    public async Task A_household_has_an_actor_for_its_battery_its_heat_pump_and_the_heat_storage()
    {
        var home = new Household(Home("d", "h", Pump, Battery(10, 4)), _run.Rules);
        IActorRef household = ChildActorOf(Spawn.InDistrict(() => new HouseholdActor(home, 0, _run)));

        household.Tell(new Open(0));
        await ExpectMsgAsync<Reported>();

        foreach (string child in new[] { "0", "0/storage", "1" })
        {
            Sys.ActorSelection($"{household.Path}/{child}").Tell(new Identify(child), TestActor);
            Assert.NotNull((await ExpectMsgAsync<ActorIdentity>()).Subject);
        }
    }

    [Fact]
    public void A_district_runs_its_orders_without_waiting_and_sends_the_totals_with_the_last()
    {
        var spec = new DistrictSpec("d", [Home("d", "a", Battery(10, 4)), Home("d", "b", Battery(30, 12)), Home("d", "c")]);
        var forecast = new RequestForecast(Series(0, 0, 0), false, new EventCalendar([], 1), _run.Rules.Time);
        IActorRef district = ChildActorOf(Spawn.OnWorkers(() => new DistrictActor(spec, _run.Rules, forecast, 0, _run)));
        district.Tell(new Open(0));
        Assert.Equal(16, ExpectMsg<DistrictReported>().NextOffer.UpKw[0]);

        district.Tell(new Orders(0, [new(4, IsRequest: true), new(99, IsRequest: true), new(-2, IsRequest: false)]));

        DistrictReported reported = ExpectMsg<DistrictReported>();
        Close.To([4, 16, -2], reported.Steps.Select(step => step.Outcome.DeliveredKw));
        Close.To([5, 15, 0], reported.Totals!.Households.Select(totals => totals.DeliveredUpKwh));
    }

    [Fact]
    public void The_clock_runs_as_far_as_it_is_asked_and_stops_at_the_end()
    {
        PortfolioSpec spec = Portfolio(_run.Rules, [1, 2, -3], Home("north", "a", Battery(10, 4)), Home("south", "b", Pump));
        IActorRef clock =
            Sys.ActorOf(Spawn.OnWorkers(() => new ClockActor(spec, RunState.Start, [DistrictHost.Local(spec)], _run)));

        clock.Tell(new Advance(2), TestActor);
        Assert.Equal([0, 1], ExpectMsg<Progressed>().Steps.Select(step => step.Step));

        clock.Tell(new Advance(2), TestActor);
        Progressed last = ExpectMsg<Progressed>();
        Assert.Equal(-3, Assert.Single(last.Steps).Outcome.DeliveredKw, 1e-12);
        Assert.Equal(2, last.Totals.Length);
    }

    [Fact]
    public void Inside_a_district_an_actor_finishes_one_message_before_any_other_is_delivered()
    {
        List<string> log = [];
        IActorRef relay = ChildActorOf(Spawn.InDistrict(() => new Relay(log)));

        relay.Tell(2);

        ExpectMsg("done");
        Assert.Equal(["begin 2", "end 2", "begin 1", "end 1", "begin 0", "end 0"], log);
    }

    /// <summary>The dispatcher leans on Akka's internals, so an upgrade of Akka may break this.</summary>
    [Fact]
    public void Inside_a_district_a_message_is_handled_on_the_senders_thread_with_the_right_sender_and_self()
    {
        List<(int Thread, IActorRef Sender, IActorRef Self)> seen = [];
        IActorRef witness = ChildActorOf(Spawn.InDistrict(() => new Witness(seen)));
        witness.Tell("started", TestActor);
        ExpectMsg("started");

        witness.Tell("again", TestActor);

        Assert.Equal(2, seen.Count);
        Assert.Equal((Environment.CurrentManagedThreadId, TestActor, witness), seen[1]);
        Assert.Equal(0, ((ActorRefWithCell)witness).Underlying.NumberOfMessages);
    }

    /// <summary>The search names private types of Akka. If they change, it would silently find nothing to prefetch.</summary>
    [Fact]
    public void The_prefetcher_finds_a_home_and_its_devices_behind_its_actor()
    {
        var home = new Household(Home("d", "h", Pump, Battery(10, 4)), _run.Rules);
        IActorRef household = ChildActorOf(Spawn.InDistrict(() => new HouseholdActor(home, 0, _run)));
        household.Tell(new Open(0));
        ExpectMsg<Reported>();

        object[] found = [.. new ObjectGraph([TestActor, _run, _run.Rules]).OwnedBy(household).Select(each => each.Item)];

        Assert.All<object>([home, .. home.Devices], expected => Assert.Contains(expected, found));
        Assert.Equal(4, found.OfType<StepActor>().Count());
    }

    [Fact]
    public async Task The_worker_threads_run_every_task_also_after_they_fell_asleep()
    {
        const TaskCreationOptions Apart = TaskCreationOptions.RunContinuationsAsynchronously;
        var threads = new WorkerThreads("test", 3);
        for (int round = 0; round < 50; round++)
        {
            TaskCompletionSource[] tasks = [.. Enumerable.Range(0, 1 + (round % 7)).Select(_ => new TaskCompletionSource(Apart))];
            Array.ForEach(tasks, task => threads.Execute(new ActionRunnable(task.SetResult)));
            await Task.WhenAll(tasks.Select(task => task.Task)).WaitAsync(TimeSpan.FromMinutes(1));
            Assert.All(tasks, task => Assert.True(task.Task.IsCompletedSuccessfully));
            await Task.Delay(round % 3);
        }

        threads.Shutdown();
    }

    /// <summary>Notes how each message reached it, and sends it back.</summary>
    private sealed class Witness(List<(int Thread, IActorRef Sender, IActorRef Self)> seen) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            seen.Add((Environment.CurrentManagedThreadId, Sender, Self));
            Sender.Tell(message);
        }
    }

    /// <summary>Counts down by messages to itself.</summary>
    private sealed class Relay(List<string> log) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            log.Add($"begin {message}");
            (message is 0 ? Context.Parent : Self).Tell(message is 0 ? "done" : (int)message - 1);
            log.Add($"end {message}");
        }
    }
}
