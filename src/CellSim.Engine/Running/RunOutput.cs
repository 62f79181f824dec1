using CellSim.Actors.Checkpoints;
using CellSim.Core.Simulation;
using CellSim.Reporting.Files;
using CellSim.Reporting.Runs;
using Serilog;

namespace CellSim.Engine.Running;

/// <summary>A run was stopped on request, at a checkpoint.</summary>
internal sealed class StoppedAtCheckpointException(string message) : OperationCanceledException(message);

/// <summary>The folder that a run writes to, with its checkpoints. No other run can write there until this is disposed.</summary>
internal sealed class RunOutput : IDisposable
{
    /// <param name="path">The folder.</param>
    /// <param name="run">Only a checkpoint of the same run is resumed.</param>
    /// <param name="schedule">Of the checkpoints; null for none.</param>
    /// <param name="resume">False moves an earlier run's checkpoints aside.</param>
    /// <param name="log">For what the user should know.</param>
    /// <exception cref="ResultFolderException">The folder can't take the results.</exception>
    /// <exception cref="CheckpointException">Its checkpoint can't be resumed.</exception>
    public RunOutput(string path, PreparedRun run, CheckpointSchedule? schedule, bool resume, ILogger log)
    {
        Folder = new ResultFolder(path);
        Schedule = schedule;
        Checkpoints = new CheckpointStore(
            Folder.PathOf(CheckpointStore.FolderName),
            Provenance.Version,
            InputsOf(run),
            warning => log.Warning("{Notice:l}", warning));
        try
        {
            run.Provenance.RequireInputsSafe(Folder, RunResults.FileNames);
            if (resume)
            {
                Rewind(run.Spec);
                log.Information(
                    Start.Step > 0
                        ? "Resuming from {Time:l}" : "There is no checkpoint yet, so the run starts from the beginning, {Time:l}",
                    run.Spec.Time.Format(run.Spec.Time.StartOf(Start.Step)));
            }
            else
            {
                Checkpoints.StartAfresh();
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ResultFolder Folder { get; }

    public CheckpointStore Checkpoints { get; }

    public CheckpointSchedule? Schedule { get; }

    /// <summary>The checkpoint that was resumed or rewound to; the start of the run if there was none.</summary>
    public RunState Start { get; private set; } = RunState.Start;

    /// <summary>Of the newest checkpoint; zero if there is none.</summary>
    public int SavedStep { get; private set; }

    /// <summary>Goes back to the newest sound checkpoint.</summary>
    public void Rewind(PortfolioSpec spec)
    {
        Start = Checkpoints.Rewind(spec);
        SavedStep = Start.Step;
    }

    public void Save(RunState state)
    {
        Checkpoints.Save(state);
        SavedStep = state.Step;
    }

    public void Dispose()
    {
        using (Folder)
        {
            Checkpoints.Dispose();
        }
    }

    /// <summary>
    /// All that a resumed run must have in common with the one before. Files count by name and content, so that a study can
    /// move to another folder or machine.
    /// </summary>
    private static RunInput[] InputsOf(PreparedRun run) =>
    [
        .. run.Provenance.Inputs.Select(input => new RunInput($"the file {Path.GetFileName(input.Path)}", input.Sha256)),
        .. run.Provenance.Overrides.Select((assignment, index) => new RunInput($"--set {assignment}", $"{index}")),
        new("the strategy", run.Strategy),
        new("the stress", run.Spec.Rules.Stress.Name),
        new("the traced devices", string.Join('\n', run.Spec.Rules.TracedDevices.Order(StringComparer.Ordinal))),
        .. run.DistrictRows == DistrictRows.All
            ? []
            : new RunInput[] { new("--districts-every", $"{run.DistrictRows.EverySteps}") },
    ];
}
