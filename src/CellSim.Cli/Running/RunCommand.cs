using System.CommandLine;
using CellSim.Cli.Clustering;
using CellSim.Cli.Commands;
using CellSim.Cli.Scenarios;
using CellSim.Cli.Terminal;
using CellSim.Cluster.Nodes;
using CellSim.Core.Simulation;
using CellSim.Core.Stresses;
using CellSim.Core.Time;
using CellSim.Engine;
using CellSim.Engine.Running;
using CellSim.Engine.Strategies;
using CellSim.Input.Diagnostics;
using CellSim.Input.Scenarios;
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

    private readonly IntervalOption _districtRows =
        new("--districts-every", usual: null, "Thin out districts.parquet to one step in so much simulated time");

    private readonly ThreadsOption _threads = new();
    private readonly CheckpointArguments _checkpoints;
    private readonly ClusterArguments _cluster;

    public RunCommand()
        : base(
            "run",
            "Ask the homes for balancing power step by step, and record what they deliver and what rebounds.",
            "cellsim init my-study",
            "cellsim run my-study/scenario.yaml --out january --set time.end=2025-02-01")
    {
        _scenario = new ScenarioArguments(this, defaultsToTown: true);
        Add(_out);
        Add(_trace);
        Add(_traceCurves);
        Add(_strategy);
        Add(_stress);
        Add(_districtRows);
        Add(_threads);
        _checkpoints = new CheckpointArguments(this);
        _cluster = new ClusterArguments(this, "run the districts on them");
    }

    public override async Task ExecuteAsync(ParseResult arguments, UserTerminal terminal, CancellationToken cancellation)
    {
        var timer = new RunTimer();
        WarmUp.Begin();
        int threads = _threads.Read(arguments);
        NodeSettings? node = _cluster.Read(arguments, threads);
        StrategyLibrary library = _scenario.LoadStrategies(arguments, terminal);
        _scenario.Setup = _scenario.Setup with { Threads = threads, WillSimulate = _cluster.StaysOnThisMachine(arguments) };
        Scenario scenario = _scenario.Load(arguments, terminal, library, cancellation: cancellation);
        string strategy = StrategyOf(arguments, scenario, library);
        StressSpec stress = scenario.Stress(arguments.GetValue(_stress) ?? StressSpec.None.Name, new Place(_stress.Name));
        var run = new PreparedRun(
            WithTraces(PreparedRun.Under(scenario, stress), arguments), library, strategy,
            _scenario.ProvenanceOf(scenario, arguments))
        {
            TracesCurves = arguments.GetValue(_traceCurves),
            DistrictRows = new(_districtRows.Read(arguments, scenario.Portfolio.Time)),
        };
        using RunOutput output = _checkpoints.OpenOutput(arguments.GetRequiredValue(_out), run, arguments, terminal);
        timer.NoteRead();
        terminal.Log.Debug("Read {Scenario} in {Seconds:0.0} s; using {Threads} threads", scenario.Name, timer.Seconds, threads);

        _cluster.WarnOfIdleWorkers(arguments, run.Spec.Districts.Count, terminal);
        using var telemetry = new TelemetryExport();
        await using RunningCluster? cluster = node is null
            ? null
            : await _cluster.StartAsync(node, arguments, _scenario.StrategiesForLocalWorker(arguments), terminal, cancellation);
        timer.NoteReady();
        var execution = new Execution(threads)
        {
            Output = output,
            Workers = cluster is null ? null : new WorkerPool(cluster.Coordinator, scenario, run),
            Log = terminal.Log,
            Timer = timer,
        };
        RunSummary summary = await SimulateAsync(run, execution, terminal, cancellation);

        terminal.Log.Debug("Finished in {Seconds:0.0} s", timer.Seconds);
        terminal.Print(RunFindings.Scope(summary), RunFindings.Figures(summary), [run.Provenance.GeneratedNotice], output.Folder);
        foreach (string warning in RunFindings.Warnings(summary))
        {
            terminal.Log.Warning("{Notice:l}", warning);
        }
    }

    private static Task<RunSummary> SimulateAsync(
        PreparedRun run, Execution execution, UserTerminal terminal, CancellationToken cancellation) =>
        ProgressDisplay.WhileAsync(terminal, "Simulating", async showProgress =>
        {
            TimeGrid time = run.Spec.Time;
            void Show(PortfolioStep[] steps)
            {
                int next = steps[^1].Step + 1;
                terminal.Scope.SimulatedTime = () => time.Format(time.StartOf(next));
                showProgress((double)next / time.Count);
            }

            await using Simulation simulation = await Simulation.OpenAsync(run, execution with { OnSteps = Show }, cancellation);
            await simulation.RunToEndAsync(cancellation);
            return await simulation.CommitOutputAsync();
        });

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
