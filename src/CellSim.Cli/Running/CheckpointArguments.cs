using System.CommandLine;
using CellSim.Actors.Checkpoints;
using CellSim.Cli.Terminal;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Times;
using CellSim.Reporting.Files;
using NodaTime;

namespace CellSim.Cli.Running;

/// <summary>The options for checkpoints.</summary>
internal sealed class CheckpointArguments
{
    private const string Off = "off";

    private readonly Option<bool> _resume = new("--resume")
    {
        Description = "Continue from the last checkpoint in the output folder, on any number of nodes.",
    };

    private readonly Option<string> _interval = new("--checkpoint-every")
    {
        Description = $"The simulated time between checkpoints, or {Off}.",
        HelpName = "TIME",
        DefaultValueFactory = _ => "7d",
    };

    public CheckpointArguments(Command command)
    {
        command.Add(_resume);
        command.Add(_interval);
    }

    public static CheckpointStore OpenStore(
        ResultFolder folder, Provenance provenance, PortfolioSpec spec, UserTerminal terminal) =>
        new(
            folder.PathOf(CheckpointStore.FolderName),
            Provenance.Version,
            InputsOf(provenance, spec),
            warning => terminal.Log.Warning("{Notice:l}", warning));

    /// <summary>Where the run starts. The store is made ready for the steps from there.</summary>
    public Snapshot StartOf(ParseResult arguments, CheckpointStore store, TimeGrid time, UserTerminal terminal)
    {
        if (!arguments.GetValue(_resume))
        {
            store.StartAfresh();
            return Snapshot.Start;
        }

        Snapshot start = store.Rewind();
        terminal.Log.Information(
            start.Step > 0
                ? "Resuming from {Time:l}" : "There is no checkpoint yet, so the run starts from the beginning, {Time:l}",
            time.Format(time.StartOf(start.Step)));
        return start;
    }

    /// <summary>Null for no checkpoints.</summary>
    public int? EverySteps(ParseResult arguments, TimeGrid time) => arguments.GetRequiredValue(_interval) switch
    {
        Off => null,
        var text when DurationText.Parse(text) is { } interval && interval > Duration.Zero =>
            time.StepsCovering(Duration.Min(interval, time.End - time.Start)),
        var text => throw new InputException(
            new Place($"{_interval.Name} {text}"), "This is no interval.", $"Give one like 7d, or {Off}."),
    };

    /// <summary>
    /// All that a resumed run must have in common with the one before. Files count by name and content, so that a study can
    /// move to another folder or machine.
    /// </summary>
    private static RunInput[] InputsOf(Provenance provenance, PortfolioSpec spec) =>
    [
        .. provenance.Inputs.Select(input => new RunInput($"the file {Path.GetFileName(input.Path)}", input.Sha256)),
        .. provenance.Overrides.Select((assignment, index) => new RunInput($"--set {assignment}", $"{index}")),
        new("the strategy", spec.Rules.Strategy.Name),
        new("the stress", spec.Rules.Stress.Name),
        new("the traced devices", string.Join('\n', spec.Rules.TracedDevices.Order(StringComparer.Ordinal))),
    ];
}
