using System.CommandLine;
using CellSim.Actors.Checkpoints;
using CellSim.Cli.Terminal;
using CellSim.Engine.Running;

namespace CellSim.Cli.Running;

/// <summary>The options for checkpoints.</summary>
internal sealed class CheckpointArguments
{
    /// <summary>A small run passes a week sooner than the disk takes a checkpoint, and has little to lose.</summary>
    private static readonly TimeSpan UsualLeastPause = TimeSpan.FromSeconds(2);

    private readonly Option<bool> _resume = new("--resume")
    {
        Description = "Continue from the last checkpoint in the output folder, on any number of nodes.",
    };

    private readonly IntervalOption _interval = new("--checkpoint-every", "7d", "The simulated time between checkpoints");

    public CheckpointArguments(Command command)
    {
        command.Add(_resume);
        command.Add(_interval);
    }

    /// <summary>Opens the output folder, and goes back to its checkpoint if the run is to resume.</summary>
    public RunOutput OpenOutput(string folder, PreparedRun run, ParseResult arguments, UserTerminal terminal)
    {
        bool isChosen = arguments.GetResult(_interval) is { Implicit: false };
        CheckpointSchedule? schedule = _interval.Read(arguments, run.Spec.Time) is { } steps
            ? new(steps, isChosen ? TimeSpan.Zero : UsualLeastPause)
            : null;
        return new RunOutput(folder, run, schedule, arguments.GetValue(_resume), terminal.Log);
    }
}
