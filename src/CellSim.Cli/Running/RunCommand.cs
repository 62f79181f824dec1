using System.CommandLine;
using System.Diagnostics;
using CellSim.Actors.Running;
using CellSim.Cli.Scenarios;
using CellSim.Cli.Terminal;
using CellSim.Core.Simulation;
using CellSim.Input.Diagnostics;
using CellSim.Input.Scenarios;
using CellSim.Optimization.Grids;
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

    private readonly Option<int?> _threads = new("--threads")
    {
        Description = "Threads to run districts on; by default one per core. Results are the same on any number.",
        HelpName = "N",
    };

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
        Add(_threads);
    }

    public override async Task ExecuteAsync(ParseResult arguments, UserTerminal terminal, CancellationToken cancellation)
    {
        DateTimeOffset started = DateTimeOffset.UtcNow;
        var watch = Stopwatch.StartNew();
        RunOptions options = OptionsOf(arguments);
        Scenario scenario = _scenario.Load(arguments, terminal);
        PortfolioSpec spec = WithTraces(scenario.Portfolio, arguments);
        Provenance provenance = _scenario.ProvenanceOf(scenario, arguments);
        using var folder = new ResultFolder(arguments.GetRequiredValue(_out));
        await using var results = new RunResults(folder, spec, provenance, arguments.GetValue(_traceCurves));
        provenance.RequireInputsSafe(folder, results.FileNames);
        double readingS = watch.Elapsed.TotalSeconds;
        terminal.Log.Debug(
            "Read {Scenario} in {Seconds:0.0} s; running on {Threads} threads", scenario.Name, readingS, options.Threads);

        DistrictTotals[] totals = await ProgressDisplay.WhileAsync(terminal, "Simulating", showProgress =>
            ActorRun.RunAsync(
                spec,
                options,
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
            options.Threads,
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

        if (RunFindings.UnmetHeatNotice(summary) is { } unmet)
        {
            terminal.Log.Warning("{Notice:l}", unmet);
        }

        terminal.Output.WriteLine($"Report: {folder.PathOf(HtmlReport.FileName)}");
    }

    private RunOptions OptionsOf(ParseResult arguments) => arguments.GetValue(_threads) switch
    {
        null => new RunOptions(),
        >= 1 and var threads => new RunOptions { Threads = threads },
        var threads => throw new InputException(new Place($"--threads {threads}"), "A run needs a thread.", "Give 1 or more."),
    };

    private PortfolioSpec WithTraces(PortfolioSpec spec, ParseResult arguments)
    {
        HashSet<string> traced = TraceSelection.Resolve(spec, arguments.GetValue(_trace) ?? []);
        return traced.Count == 0 && arguments.GetValue(_traceCurves)
            ? throw new InputException(new Place("--trace-curves"), "No device is traced.", "Name one with --trace.")
            : spec with { Rules = spec.Rules with { TracedDevices = traced, GridSolver = new PackingSolver() } };
    }
}
