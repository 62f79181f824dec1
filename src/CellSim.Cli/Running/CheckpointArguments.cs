using System.CommandLine;
using CellSim.Actors.Checkpoints;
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

    /// <summary>
    /// All that a resumed run must have in common with the one before. Files count by name and content, so that a study can
    /// move to another folder or machine.
    /// </summary>
    public static IReadOnlyList<RunInput> InputsOf(Provenance provenance, PortfolioSpec spec) =>
    [
        .. provenance.Inputs.Select(input => new RunInput($"the file {Path.GetFileName(input.Path)}", input.Sha256)),
        .. provenance.Overrides.Select((assignment, index) => new RunInput($"--set {assignment}", $"{index}")),
        new("the strategy", spec.Rules.Strategy.Name),
        new("the stress", spec.Rules.Stress.Name),
        new("the traced devices", string.Join('\n', spec.Rules.TracedDevices.Order(StringComparer.Ordinal))),
    ];

    public bool Resumes(ParseResult arguments) => arguments.GetValue(_resume);

    /// <summary>Null for no checkpoints.</summary>
    public int? EverySteps(ParseResult arguments, TimeGrid time) => arguments.GetRequiredValue(_interval) switch
    {
        Off => null,
        var text when DurationText.Parse(text) is { } interval && interval > Duration.Zero =>
            time.StepsCovering(Duration.Min(interval, time.End - time.Start)),
        var text => throw new InputException(new Place($"{_interval.Name} {text}"), "This is no interval.", $"Give one like 7d, or {Off}."),
    };
}
