using CellSim.Actors.Checkpoints;
using CellSim.Actors.Running;
using CellSim.Core.Simulation;
using CellSim.Reporting.Runs;

namespace CellSim.Engine.Running;

/// <summary>
/// One attempt at a run, from its start or a checkpoint: the actors, the strategy, and all that takes in their steps. A run
/// needs another attempt when it loses a worker, or returns to a saved state.
/// </summary>
internal sealed class Attempt : IAsyncDisposable
{
    private readonly Execution _execution;
    private readonly DistrictRows _districtRows;
    private readonly RunResults? _files;
    private readonly RunState? _returnedTo;
    private ActorRun? _actors;

    private Attempt(PreparedRun run, Execution execution, RunState? returnedTo)
    {
        (_execution, _districtRows, _returnedTo) = (execution, run.DistrictRows, returnedTo);
        Totals = new RunTotals(PreparedRun.Runnable(run.Spec, run.Library.Open(run.Strategy, run.Spec.Market?.Restore)));
        _files = execution.Output is { } output
            ? new RunResults(output.Folder, Totals, run.Provenance, run.TracesCurves, run.DistrictRows)
            : null;
    }

    /// <summary>Of all steps so far, those before the checkpoint included, if it <see cref="KeepsTotals"/>.</summary>
    public RunTotals Totals { get; }

    /// <summary>False after a return to a saved state. Adding up all earlier steps anew would make a return slow.</summary>
    public bool KeepsTotals => _returnedTo is not { Step: > 0 };

    public ActorRun Actors => _actors ?? throw new InvalidOperationException("The attempt is not open.");

    /// <summary>The steps that its actors ran.</summary>
    public int SimulatedSteps { get; private set; }

    private PortfolioSpec Spec => Totals.Spec;

    /// <summary>Takes in the steps up to the checkpoint, if there is one, and returns once the actors have offered.</summary>
    public static async Task<Attempt> OpenAsync(
        PreparedRun run, Execution execution, RunState? returnedTo, CancellationToken cancellation)
    {
        var attempt = new Attempt(run, execution, returnedTo);
        try
        {
            await attempt.ReplayJournalAsync(cancellation);
            attempt._actors = await ActorRun.OpenAsync(attempt.Spec, attempt.Options(), cancellation);
            execution.Timer.NoteFirstStep();
            return attempt;
        }
        catch
        {
            await attempt.DisposeAsync();
            throw;
        }
    }

    public async Task<PortfolioStep> StepAsync(CancellationToken cancellation)
    {
        PortfolioStep step = await Actors.StepAsync(cancellation);
        await TakeNewAsync([step]);
        return step;
    }

    public Task RunToEndAsync(CancellationToken cancellation) => Actors.RunToEndAsync(TakeNewAsync, cancellation);

    /// <summary>Writes the result files that need the whole run. The caller commits the folder.</summary>
    public Task<RunSummary> CompleteFilesAsync() =>
        (_files ?? throw new InvalidOperationException("The run has no output folder.")).CompleteAsync();

    public async ValueTask DisposeAsync()
    {
        await using (_files)
        using (Spec.Rules.Strategy)
        {
            await (_actors?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
    }

    private RunOptions Options()
    {
        var options = new RunOptions { Threads = _execution.Threads };

        // A strategy program times out first. This longer limit catches a hung .NET strategy, which can't be stopped.
        TimeSpan stallTimeout = (3 * Spec.Rules.Strategy.OwnTimeout) + TimeSpan.FromSeconds(2) ?? options.StallTimeout;
        return options with
        {
            StallTimeout = stallTimeout + (_execution.Workers?.LossLimit ?? TimeSpan.Zero),
            Start = _returnedTo ?? _execution.Output?.Start ?? RunState.Start,
            Checkpoints = _execution.Output?.Schedule is { } schedule ? (schedule, Save) : null,
            Placement = _execution.Workers?.Place(Spec) ?? _execution.System?.Place(Spec),
        };
    }

    private async Task ReplayJournalAsync(CancellationToken cancellation)
    {
        if (_execution.Output is not { Start.Step: > 0 } output)
        {
            return;
        }

        if (Spec.Rules.Strategy.OwnTimeout is not null && !output.Start.HasStrategyState)
        {
            _execution.Log.Warning(
                "Your strategy or charge management starts anew here, because the checkpoint has no state of it. If it remembers "
                + "earlier steps, the results differ from an uninterrupted run. "
                + "docs/strategies.md shows how it can save its state.");
        }

        foreach (PortfolioStep[] steps in output.Checkpoints.Journal())
        {
            cancellation.ThrowIfCancellationRequested();
            await TakeAsync(steps);
        }
    }

    private void Save(RunState state)
    {
        _execution.Output?.Save(state);
        _execution.Log.Debug("Checkpoint at {Time:l}", Spec.Time.Format(Spec.Time.StartOf(state.Step)));
    }

    private async Task TakeNewAsync(PortfolioStep[] steps)
    {
        SimulatedSteps += steps.Length;
        if (_execution.Output is { Schedule: not null } output)
        {
            output.Checkpoints.Append(Array.ConvertAll(steps, _districtRows.Thinned));
        }

        await TakeAsync(steps);
        if (Actors.NextStep == Spec.Time.Count)
        {
            Totals.Complete(Actors.Totals);
        }
    }

    private Task TakeAsync(PortfolioStep[] steps)
    {
        Array.ForEach(KeepsTotals ? steps : [], Totals.Add);
        _execution.OnSteps(steps);
        return _files?.WriteAsync(steps) ?? Task.CompletedTask;
    }
}
