using Akka.Actor;
using Akka.Configuration;
using Akka.Logger.Serilog;
using CellSim.Actors.Threading;
using CellSim.Core.Simulation;
using NodaTime;

namespace CellSim.Actors.Running;

/// <summary>How a run is executed. Nothing here changes its results.</summary>
internal sealed record RunOptions
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The run fails when no district has finished a step for this long.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(5);
}

/// <summary>Runs a portfolio on an actor system of its own.</summary>
internal static class ActorRun
{
    private const int LooksPerPatience = 10;
    private const int MostNamesShown = 5;

    // A thread that hangs would hold up the shutdown for ever.
    private static readonly TimeSpan ShutdownLimit = TimeSpan.FromSeconds(2);

    /// <summary>Runs every step and returns the districts' totals, in the scenario's order.</summary>
    /// <param name="spec">What to run.</param>
    /// <param name="options">How to run it.</param>
    /// <param name="onSteps">Gets all steps in order, about a day at a time, while the next day is computed.</param>
    /// <param name="cancellation">Abandons the run.</param>
    /// <exception cref="RunFailedException">An actor threw or gave no answer.</exception>
    public static async Task<DistrictTotals[]> RunAsync(
        PortfolioSpec spec, RunOptions options, Func<PortfolioStep[], Task> onSteps, CancellationToken cancellation)
    {
        var run = new RunContext(spec.Rules);
        var advance = new Advance(spec.Time.StepsCovering(Duration.FromDays(1)));
        var system = ActorSystem.Create("cellsim", Configure(Math.Min(options.Threads, spec.Districts.Count)));
        try
        {
            IActorRef clock = system.ActorOf(Spawn.OnWorkers(() => new ClockActor(spec, run)), "clock");
            Task<Progressed> Advance() => clock.Ask<Progressed>(advance, Timeout.InfiniteTimeSpan, cancellation);

            Task<Progressed>? pending = Advance();
            DistrictTotals[] totals = [];
            while (pending is not null)
            {
                Progressed progressed = await WatchAsync(pending, run, options.Patience);
                pending = progressed.Steps[^1].Step == run.LastStep ? null : Advance();
                totals = progressed.Totals;
                await onSteps(progressed.Steps);
            }

            return totals;
        }
        finally
        {
            await Task.WhenAny(system.Terminate(), Task.Delay(ShutdownLimit, CancellationToken.None));
        }
    }

    public static Config Configure(int threads) => Dispatching.Configure(Math.Max(1, threads)).WithFallback($$"""
        akka {
          loggers = ["{{typeof(SerilogLogger).AssemblyQualifiedName}}"]
          loglevel = WARNING
          stdout-loglevel = OFF
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        """);

    /// <summary>Counts looks and not elapsed time, so that a machine that slept is not taken for a stalled run.</summary>
    private static async Task<Progressed> WatchAsync(Task<Progressed> pending, RunContext run, TimeSpan patience)
    {
        long seen = run.Attendance.Progress;
        int idleLooks = 0;
        while (idleLooks < LooksPerPatience)
        {
            try
            {
                return await pending.WaitAsync(patience / LooksPerPatience);
            }
            catch (TimeoutException)
            {
                long progress = run.Attendance.Progress;
                idleLooks = progress == seen ? idleLooks + 1 : 0;
                seen = progress;
            }
        }

        IReadOnlyList<StepActor> missing = run.Attendance.Missing();
        string names = string.Join(
            ", ", missing.Take(MostNamesShown).Select(actor => $"{actor.Name} {run.When(actor.CurrentStep)}"));
        string more = missing.Count > MostNamesShown ? $" and {missing.Count - MostNamesShown} more" : "";
        throw new RunFailedException(
            $"No answer for {patience.TotalSeconds:0.#} s from {(missing.Count == 0 ? "the clock" : names + more)}.");
    }
}
