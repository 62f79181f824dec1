using System.CommandLine;
using System.Diagnostics;
using CellSim.Cli.Scenarios;
using CellSim.Cli.Strategies;
using CellSim.Cli.Terminal;
using CellSim.Core.Simulation;
using CellSim.Core.Strategies;
using CellSim.Core.Stresses;
using CellSim.Input.Diagnostics;
using CellSim.Input.Scenarios;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using CellSim.Reporting.Runs;

namespace CellSim.Cli.Running;

/// <summary><c>cellsim run</c>: the closed-loop simulation.</summary>
internal sealed class RunCommand : CellSimCommand
{
    private readonly ScenarioArguments _scenario;
    private readonly Option<string> _out = PathArguments.OutputFolder();
    private readonly Option<string[]> _trace = new("--trace")
    {
        Description = "Write every step of a device to trace.csv, or of all devices in a household or district. "
            + "* matches any text. May be repeated.",
        HelpName = "NAME",
    };

    private readonly Option<bool> _traceCurves = new("--trace-curves")
    {
        Description = "Also write the traced devices' whole offer curves and boundaries to trace-curves.csv.",
    };

    private readonly Option<string> _strategy = new("--strategy")
    {
        Description = "The strategy to use in place of the scenario's. If you add exactly one of your own, that is the default.",
        HelpName = "NAME",
    };

    private readonly Option<string> _stress = new("--stress")
    {
        Description = "Run under one of the scenario's stresses.",
        HelpName = "NAME",
    };

    private readonly ThreadsOption _threads = new();

    public RunCommand()
        : base(
            "run",
            "Ask the homes for balancing power step by step, and record what they deliver and what rebounds.",
            "cellsim run scenario.yaml --out results --set requests.scale=5")
    {
        _scenario = new ScenarioArguments(this, defaultsToTown: true);
        Add(_out);
        Add(_trace);
        Add(_traceCurves);
        Add(_strategy);
        Add(_stress);
        Add(_threads);
    }

    public override async Task ExecuteAsync(ParseResult arguments, UserTerminal terminal, CancellationToken cancellation)
    {
        DateTimeOffset started = DateTimeOffset.UtcNow;
        var watch = Stopwatch.StartNew();
        int threads = _threads.Read(arguments);
        StrategyLibrary library = _scenario.LoadStrategies(arguments, terminal);
        Scenario scenario = _scenario.Load(arguments, terminal, library);
        using StrategySource strategy = library.Open(StrategyOf(arguments, scenario, library));
        StressSpec stress = scenario.Stress(arguments.GetValue(_stress) ?? StressSpec.None.Name, new Place(_stress.Name));
        PortfolioSpec spec = WithTraces(scenario.Portfolio.Under(stress), arguments);
        Provenance provenance = _scenario.ProvenanceOf(scenario, arguments);
        using var folder = new ResultFolder(arguments.GetRequiredValue(_out));
        provenance.RequireInputsSafe(folder, RunResults.FileNames);
        spec = await Simulator.PlanSchedulesAsync(
            spec with { Rules = spec.Rules with { Strategy = strategy } }, threads, terminal, cancellation);
        await using var results = new RunResults(folder, spec, provenance, arguments.GetValue(_traceCurves));
        double readingS = watch.Elapsed.TotalSeconds;
        terminal.Log.Debug("Read {Scenario} in {Seconds:0.0} s; running on {Threads} threads", scenario.Name, readingS, threads);

        DistrictTotals[] totals = await ProgressDisplay.WhileAsync(terminal, "Simulating", showProgress =>
            Simulator.RunAsync(
                spec,
                library,
                threads,
                steps =>
                {
                    showProgress((steps[^1].Step + 1.0) / spec.Time.Count);
                    return results.WriteAsync(steps);
                },
                cancellation));
        double simulatingS = watch.Elapsed.TotalSeconds - readingS;

        RunSummary summary = await results.CompleteAsync(totals);
        cancellation.ThrowIfCancellationRequested();
        provenance.Commit(folder, new
        {
            Started = started,
            Threads = threads,
            ReadingS = readingS,
            SimulatingS = simulatingS,
            TotalS = watch.Elapsed.TotalSeconds,
            HouseholdStepsPerS = (double)summary.Households * summary.Steps / simulatingS,
            PeakMemoryMb = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6,
        });
        terminal.Log.Debug("Finished in {Seconds:0.0} s", watch.Elapsed.TotalSeconds);
        Print(summary, provenance, folder, terminal);
    }

    private static void Print(RunSummary summary, Provenance provenance, ResultFolder folder, UserTerminal terminal)
    {
        terminal.Output.WriteLine(RunFindings.Scope(summary));
        terminal.Print(RunFindings.Figures(summary));
        if (provenance.GeneratedNotice is { } generated)
        {
            terminal.Output.WriteLine(generated);
        }

        foreach (string warning in RunFindings.Warnings(summary))
        {
            terminal.Log.Warning("{Notice:l}", warning);
        }

        terminal.Output.WriteLine($"Report: {folder.PathOf(HtmlReport.FileName)}");
    }

    private string StrategyOf(ParseResult arguments, Scenario scenario, StrategyLibrary library)
    {
        string name = arguments.GetValue(_strategy) ?? library.Own switch
        {
            [var only] => only,
            [_, _, ..] own when !own.Contains(scenario.Strategy) => throw new InputException(
                new Place(_strategy.Name), "Several of your strategies are added, and none is chosen.", Wording.Suggest("", own)),
            _ => scenario.Strategy,
        };
        library.Require(name, new Place($"{_strategy.Name} {name}"));
        return name;
    }

    private PortfolioSpec WithTraces(PortfolioSpec spec, ParseResult arguments)
    {
        HashSet<string> traced = TraceSelection.Resolve(spec, arguments.GetValue(_trace) ?? []);
        return traced.Count == 0 && arguments.GetValue(_traceCurves)
            ? throw new InputException(new Place("--trace-curves"), "No device is traced.", "Name one with --trace.")
            : spec with { Rules = spec.Rules with { TracedDevices = traced } };
    }
}
