using System.Diagnostics;
using Akka.Actor;
using CellSim.Actors.Aggregation;
using CellSim.Actors.Checkpoints;
using CellSim.Actors.Stepping;
using CellSim.Actors.Threading;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using NodaTime;

namespace CellSim.Actors.Running;

/// <summary>A portfolio that runs as actors. Between two calls the actors are at rest.</summary>
/// <remarks>Every method throws a <see cref="RunFailedException"/> if an actor threw or gave no answer.</remarks>
internal sealed class ActorRun : IAsyncDisposable
{
    /// <summary>With one day ordered in advance, a worker need not wait for the slowest one, nor for the result files.</summary>
    private const int DaysUnderWay = 2;

    private readonly PortfolioSpec _spec;
    private readonly RunOptions _options;
    private readonly RunContext _context;
    private readonly ActorSystem _system;
    private readonly IActorRef _clock;

    private ActorRun(PortfolioSpec spec, RunOptions options)
    {
        (_spec, _options, NextStep, AtRest) = (spec, options, options.Start.Step, new RunAtRest(spec.Districts.Count));
        _context = new RunContext(spec.Rules) { AtRest = AtRest };
        (_system, IReadOnlyList<DistrictHost> hosts) = options.Placement ?? (
            ActorSystem.Create(ActorSystems.Name, ActorSystems.Configure(Math.Min(options.Threads, spec.Districts.Count))),
            [DistrictHost.Local(spec)]);
        _clock = _system.ActorOf(Spawn.OnWorkers(() => new ClockActor(spec, options.Start, hosts, _context)));
    }

    public int NextStep { get; private set; }

    /// <summary>Each district's offer for <see cref="NextStep"/>. They are copies, which no later step changes.</summary>
    public Offer[] Offers { get; private set; } = [];

    public RunAtRest AtRest { get; }

    /// <summary>The districts' totals, in the scenario's order; empty until the last step is done.</summary>
    public DistrictTotals[] Totals { get; private set; } = [];

    /// <summary>Builds the actors, and returns once all have made their first offer.</summary>
    public static async Task<ActorRun> OpenAsync(PortfolioSpec spec, RunOptions options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var run = new ActorRun(spec, options);
        try
        {
            await run.FinishAsync(run.Order(new Advance(0), cancellation));
            cancellation.ThrowIfCancellationRequested();
            return run;
        }
        catch
        {
            await run.DisposeAsync();
            throw;
        }
    }

    /// <summary>Runs one step. It saves no checkpoint.</summary>
    public async Task<PortfolioStep> StepAsync(CancellationToken cancellation)
    {
        Task<Progressed> order = Order(new Advance(1), cancellation);

        // A few homes answer sooner than a sleeping thread wakes up.
        long since = Stopwatch.GetTimestamp();
        while (!order.IsCompleted && Stopwatch.GetElapsedTime(since) < WorkerThreads.StaysAwake)
        {
            Thread.Yield();
        }

        return (await FinishAsync(order)).Steps.Single();
    }

    /// <summary>The state before the coming step, from which another run can start.</summary>
    public async Task<RunState> SaveAsync(CancellationToken cancellation) =>
        (await FinishAsync(Order(new Advance(0, ThenSave: true), cancellation))).State
            ?? throw new InvalidOperationException("A finished run has no state.");

    /// <summary>Runs all remaining steps.</summary>
    /// <param name="onSteps">Gets them in order, about a day at a time, while the next days are computed.</param>
    /// <param name="cancellation">Stops the run: at once, or after a last checkpoint if it saves any.</param>
    public async Task RunToEndAsync(Func<PortfolioStep[], Task> onSteps, CancellationToken cancellation)
    {
        using CancellationTokenRegistration stop = cancellation.Register(() => _clock.Tell(new StopEarly()));
        (int stepCount, int daySteps) = (_spec.Time.Count, _spec.Time.StepsCovering(Duration.FromDays(1)));
        (int orderedUntil, long savedAt) = (NextStep, Stopwatch.GetTimestamp());
        var pending = new Queue<Task<Progressed>>();
        void OrderDays()
        {
            while (pending.Count < DaysUnderWay && orderedUntil < stepCount && !cancellation.IsCancellationRequested)
            {
                CheckpointSchedule? saves = _options.Checkpoints?.Schedule;
                int untilSave = saves is null ? int.MaxValue : saves.EverySteps - (orderedUntil % saves.EverySteps);
                bool thenSave = untilSave <= daySteps && Stopwatch.GetElapsedTime(savedAt) >= saves?.LeastPause;
                savedAt = thenSave ? Stopwatch.GetTimestamp() : savedAt;
                pending.Enqueue(Order(new Advance(Math.Min(daySteps, untilSave), thenSave), cancellation));
                orderedUntil += Math.Min(daySteps, untilSave);
            }
        }

        DateTimeOffset started = DateTimeOffset.UtcNow;
        OrderDays();
        while (NextStep < stepCount)
        {
            Task<Progressed> day = pending.Count > 0 ? pending.Dequeue() : throw new OperationCanceledException(cancellation);
            Progressed progressed = await FinishAsync(day);
            RunTelemetry.Record(_spec, progressed, started);
            started = DateTimeOffset.UtcNow;
            OrderDays();
            bool isStopping = pending.Count == 0 && NextStep < stepCount;
            if (isStopping && progressed.State is null && _options.Checkpoints is not null)
            {
                pending.Enqueue(Order(new Advance(0, ThenSave: true), cancellation));
            }

            if (progressed.Steps.Length > 0)
            {
                await onSteps(progressed.Steps);
            }

            if (progressed.State is { } state)
            {
                using Activity? span = RunTelemetry.Source.StartActivity("checkpoint");
                _options.Checkpoints?.Save(state);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        _system.Stop(_clock);
        if (_options.Placement is null)
        {
            await ActorSystems.StopAsync(_system);
        }
    }

    /// <summary>A run with checkpoints waits for its answers even when it is cancelled, so that it can save its state.</summary>
    private Task<Progressed> Order(Advance advance, CancellationToken cancellation) => _clock.Ask<Progressed>(
        advance, Timeout.InfiniteTimeSpan, _options.Checkpoints is null ? cancellation : CancellationToken.None);

    private async Task<Progressed> FinishAsync(Task<Progressed> order)
    {
        Progressed progressed = await Watchdog.WatchAsync(order, _context, _options.StallTimeout);
        (NextStep, Offers, Totals) = (NextStep + progressed.Steps.Length, progressed.NextOffers, progressed.Totals);
        return progressed;
    }
}
