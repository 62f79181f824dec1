using System.CommandLine;
using CellSim.Cli.Commands;
using CellSim.Cli.Strategies;
using CellSim.Cli.Terminal;
using CellSim.Engine.Running;
using CellSim.Engine.Strategies;
using CellSim.Input.Catalog;
using CellSim.Input.Customers;
using CellSim.Input.Files;
using CellSim.Input.Scenarios;
using CellSim.Reporting.Files;

namespace CellSim.Cli.Scenarios;

/// <summary>The scenario and its overrides, for every command that takes them.</summary>
internal sealed class ScenarioArguments
{
    private readonly Command _command;
    private readonly StrategyArguments? _strategies;
    private readonly Argument<string?> _path = new("SCENARIO");
    private readonly Option<string[]> _overrides = new("--set")
    {
        Description = "Override a scenario key, such as requests.scale=2 or districts.0.count=5. May be repeated.",
        HelpName = "KEY.PATH=VALUE",
    };

    private readonly Option<string[]> _leaveOut = new("--leave-out")
    {
        Description = "Do without the homes of tables that this file names in its column 'name', as the list of bad rows from "
            + $"'cellsim check' does. May be repeated. It replaces the scenario's {LeftOutHomes.Key}.",
        HelpName = "FILE",
    };

    private InputFile? _file;

    /// <param name="command">Gets the argument and the option.</param>
    /// <param name="defaultsToTown">Whether the scenario may be left out for the built-in town.</param>
    /// <param name="takesStrategies">Whether the command gets the options that add strategies.</param>
    public ScenarioArguments(Command command, bool defaultsToTown, bool takesStrategies = true)
    {
        _command = command;
        _path.Arity = defaultsToTown ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        _path.Description = "A scenario file (YAML), or a folder with scenario.yaml."
            + (defaultsToTown ? " Without one, the built-in town." : "");
        _path.Validators.Add(PathArguments.RefuseUnknownOption);
        command.Add(_path);
        command.Add(_overrides);
        command.Add(_leaveOut);
        _strategies = takesStrategies ? new StrategyArguments(command) : null;
    }

    /// <summary>How every reading goes. Readings share their series.</summary>
    public ReadingSetup Setup { get; set; } = new();

    /// <summary>The built-in strategies and those that the command line adds.</summary>
    public StrategyLibrary LoadStrategies(ParseResult arguments, UserTerminal terminal) =>
        _strategies?.Load(arguments, terminal) ?? new StrategyLibrary();

    /// <inheritdoc cref="StrategyArguments.ForLocalWorker"/>
    public IEnumerable<string> StrategiesForLocalWorker(ParseResult arguments) => _strategies?.ForLocalWorker(arguments) ?? [];

    /// <summary>Reads the scenario, by default with the command line's overrides, and shows its warnings.</summary>
    public Scenario Load(
        ParseResult arguments,
        UserTerminal terminal,
        StrategyLibrary library,
        IReadOnlyList<string>? overrides = null,
        CancellationToken cancellation = default)
    {
        if (arguments.GetValue(_path) is null && File.Exists(Example.Starter.WrittenAs))
        {
            terminal.Log.Warning(
                "No scenario is named, so this is the built-in town. For the one in this folder: {Command:l}",
                Example.Starter.CommandFor(Example.Starter.WrittenAs));
        }

        Scenario scenario = WithProgress(terminal, setup => ScenarioReader.Read(
            Open(arguments),
            overrides ?? Overrides(arguments),
            library.Names,
            setup: setup with { Cancellation = cancellation }));
        library.RequireChargeManager(scenario);
        terminal.Warn(scenario.Warnings);

        // A sweep, which brings its own overrides, may set a built-in rule against the user's.
        if (overrides is null && library.OwnChargeManagers.FirstOrDefault() is { } own
            && scenario.Portfolio.Market is { Restore: var restore } && !library.OwnChargeManagers.Contains(restore))
        {
            terminal.Log.Warning(
                "Your charge management is not used, since market.restore is {Restore:l}. Add --set market.restore={Own:l}.",
                restore, own);
        }

        return scenario;
    }

    /// <summary>Like <see cref="Load"/>, but its series may keep their gaps.</summary>
    public Scenario LoadForAssessment(ParseResult arguments, UserTerminal terminal)
    {
        Scenario scenario = WithProgress(
            terminal, setup => ScenarioReader.Read(Open(arguments), Overrides(arguments), forAssessment: true, setup: setup));
        terminal.Warn(scenario.Warnings);
        return scenario;
    }

    /// <summary>Does a reading of the scenario with a progress bar for its series.</summary>
    public Scenario WithProgress(UserTerminal terminal, Func<ReadingSetup, Scenario> read) => ProgressDisplay
        .WhileAsync(terminal, "Reading", showProgress => Task.FromResult(read(Setup with { ShowProgress = showProgress })))
        .GetAwaiter().GetResult();

    public Provenance ProvenanceOf(Scenario scenario, ParseResult arguments) =>
        InputRecords.ProvenanceOf(scenario, _command.Name, Overrides(arguments));

    public InputFile Open(ParseResult arguments)
    {
        if (arguments.GetValue(_path) is not { } path)
        {
            return Example.Town.Open();
        }

        string inFolder = Path.Combine(path, Example.Starter.WrittenAs);
        return _file ??= PathArguments.Read(File.Exists(inFolder) ? inFolder : path);
    }

    public string[] Overrides(ParseResult arguments) =>
    [
        .. arguments.GetValue(_overrides) ?? [],
        .. arguments.GetValue(_leaveOut) is [_, ..] lists
            ? [$"{LeftOutHomes.Key}=[{string.Join(", ", lists.Select(AsTable))}]"]
            : Array.Empty<string>(),
    ];

    /// <summary>A path in a scenario counts from the scenario's folder, and one on the command line does not.</summary>
    private static string AsTable(string path) => $"{{ {TableEntry.Key}: '{Path.GetFullPath(path).Replace("'", "''")}' }}";
}
