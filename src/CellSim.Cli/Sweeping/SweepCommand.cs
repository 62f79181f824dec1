using System.CommandLine;
using System.Diagnostics;
using CellSim.Cli.Batches;
using CellSim.Cli.Commands;
using CellSim.Cli.Scenarios;
using CellSim.Cli.Terminal;
using CellSim.Core.Simulation;
using CellSim.Engine.Batches;
using CellSim.Engine.Strategies;
using CellSim.Input.Diagnostics;
using CellSim.Input.Scenarios;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using CellSim.Reporting.Sweeping;

namespace CellSim.Cli.Sweeping;

/// <summary><c>cellsim sweep</c>: a run for every combination of values and every seed.</summary>
internal sealed class SweepCommand : CellSimCommand
{
    private readonly ScenarioArguments _scenario;
    private readonly BatchArguments _batch;
    private readonly PlotArguments _plot;
    private readonly Option<string> _out = PathArguments.OutputFolder();
    private readonly Option<string[]> _vary = new(VariedKey.Option)
    {
        Description = "A scenario key with its values: a list such as 1,2,4, or a range such as 0..1:0.25. Keys joined by + take "
            + "each value together. May be repeated.",
        HelpName = "KEY.PATH=A,B,…",
    };

    private readonly Option<int?> _seeds = new("--seeds")
    {
        Description = "How many seeds to run each combination with, counting up from the scenario's. By default 1.",
        HelpName = "N",
    };

    private readonly Option<string> _strategies = new("--strategies")
    {
        Description = "Run each of these strategies. By default that of 'cellsim run'.",
        HelpName = "A,B,…",
    };

    private readonly Option<string> _stresses = new("--stresses")
    {
        Description = "Run under each of these stresses of the scenario. By default none.",
        HelpName = "A,B,…",
    };

    public SweepCommand()
        : base(
            "sweep",
            "Run a scenario with every combination of values for some of its keys, on the same random draws.",
            "cellsim init --example small-comparison",
            "cellsim sweep small-comparison.yaml --vary requests.scale=0.5..2:0.5 --seeds 2 --out sweep")
    {
        _scenario = new ScenarioArguments(this, defaultsToTown: false);
        Array.ForEach<Option>([_vary, _seeds, _strategies, _stresses, _out], Add);
        _plot = new PlotArguments(this);
        _batch = new BatchArguments(this, _scenario);
    }

    public override async Task ExecuteAsync(ParseResult arguments, UserTerminal terminal, CancellationToken cancellation)
    {
        var watch = Stopwatch.StartNew();
        StrategyLibrary library = _scenario.LoadStrategies(arguments, terminal);
        (SweepPlan plan, long[]? listedSeeds) = PlanOf(arguments, library);
        SweepPlot plot = _plot.Read(arguments, plan.Axes);
        (RunOrder first, Scenario scenario) = ReadFirstSound(arguments, terminal, library, plan, cancellation);
        long[] seeds = listedSeeds ?? BatchArguments.Seeds(scenario, arguments.GetValue(_seeds) ?? 1, _seeds);
        plan.RequireFew(seeds.Length);
        Provenance provenance = _scenario.ProvenanceOf(scenario, arguments);
        using var folder = new ResultFolder(arguments.GetRequiredValue(_out));
        provenance.RequireInputsSafe(folder, Sweep.FileNames);

        // Seed by seed, so that runs that differ only in strategy or stress follow each other.
        var cases = seeds.SelectMany(seed => plan.Combinations.Index(), (seed, each) =>
            (each.Index, Values: each.Item, Seed: seed, Order: plan.OrderFor(each.Item, seed == scenario.Seed ? null : seed)))
                .ToList();
        await using RunBatch batch =
            await _batch.OpenAsync(arguments, terminal, library, (first.Overrides, scenario), folder, cancellation);
        RunOutcome[] outcomes = await ProgressDisplay.WhileAsync(terminal, $"Sweeping {cases.Count:N0} runs", showProgress =>
            batch.RunAsync(cases.ConvertAll(each => each.Order), showProgress, (_, _) => { }, cancellation));
        if (Array.TrueForAll(outcomes, outcome => outcome.Failure is not null))
        {
            throw new RunFailedException($"Every run failed, the first one so: {outcomes[0].Failure}");
        }

        var sweep = new Sweep(plan.Axes, [.. cases.Zip(outcomes).OrderBy(each => each.First.Index).Select(each => new SweptRun(
            each.First.Values, each.First.Seed, each.First.Order.Strategy ?? each.Second.Strategy, each.First.Order.Stress,
            each.Second.Figures, each.Second.Failure))]);
        string[] further = [.. outcomes.SelectMany(outcome => outcome.Warnings).Except(provenance.Warnings)];
        provenance = provenance with
        {
            Warnings = [.. provenance.Warnings, .. further],
            GeneratedSeries = [.. provenance.GeneratedSeries.Union(outcomes.SelectMany(outcome => outcome.GeneratedSeries))],
        };
        plot = PlotArguments.WithDefaultFigures(plot, scenario.Portfolio.Market is not null);
        var report = new SweepReport(sweep, plot, inputsAreRandom: scenario.DependsOnSeed);
        sweep.WriteTable(folder);
        await HtmlReport.WriteAsync(folder, report.Page(provenance));
        cancellation.ThrowIfCancellationRequested();
        batch.Commit(provenance, folder, watch.Elapsed);
        Array.ForEach(further, warning => terminal.Log.Warning("In some runs: {Warning:l}", warning));
        terminal.Print(report.Scope, report.Figures, report.Notices.Prepend(provenance.GeneratedNotice), folder);
    }

    /// <summary>The seeds are null unless <c>--vary</c> lists them.</summary>
    private (SweepPlan Plan, long[]? Seeds) PlanOf(ParseResult arguments, StrategyLibrary library)
    {
        IEnumerable<SweepAxis> Named(string key, Option<string> option) =>
            arguments.NamesOf(option) is { } names ? [new SweepAxis([key], names)] : [];
        List<SweepAxis> axes =
        [
            .. (arguments.GetValue(_vary) ?? []).Select(VariedKey.Parse),
            .. Named(SweepPlan.StressKey, _stresses),
            .. Named(SweepPlan.StrategyKey, _strategies),
        ];
        if (axes.Count == 0 && arguments.GetValue(_seeds) is null)
        {
            throw new InputException(
                new Place(Name), "Nothing is varied.", $"Add {_vary.Name} KEY.PATH=A,B,… or {_seeds.Name} N.");
        }

        string[] strategies = [.. axes.Where(axis => axis.Keys.Contains(SweepPlan.StrategyKey)).SelectMany(axis => axis.Values)];
        Array.ForEach(strategies, name => library.Require(name, new Place(_strategies.Name)));
        if (strategies.Length == 0 && library.Own is [_, _, ..])
        {
            throw new InputException(
                new Place(_strategies.Name), "Several of your strategies are added, and none is chosen.",
                Wording.Suggest("", library.Own));
        }

        SweepAxis? seeds = axes.Find(axis => axis.Keys.Contains(SweepPlan.SeedKey));
        if (seeds is not null && (seeds.Keys.Count > 1 || arguments.GetValue(_seeds) is not null
            || !seeds.Values.All(seed => long.TryParse(seed, out _))))
        {
            throw new InputException(
                new Place($"{_vary.Name} {seeds.Name}"),
                "Seeds are whole numbers, and are varied on their own.",
                $"Give either {_seeds.Name} N, or a list such as {_vary.Name} seed=1,7,9.");
        }

        axes.Remove(seeds!);
        var common = new RunOrder(_scenario.Overrides(arguments)) { Strategy = library.Own is [var own] ? own : null };
        return (new SweepPlan(axes, common), seeds is null ? null : [.. seeds.Values.Select(long.Parse)]);
    }

    /// <summary>An error that every combination has, such as a misspelt key, ends the sweep before it starts.</summary>
    private (RunOrder Order, Scenario Scenario) ReadFirstSound(
        ParseResult arguments, UserTerminal terminal, StrategyLibrary library, SweepPlan plan, CancellationToken cancellation)
    {
        InputException? firstRefusal = null;
        foreach (RunOrder order in plan.Combinations.Select(each => plan.OrderFor(each, seed: null))
            .DistinctBy(each => each.ScenarioKey))
        {
            try
            {
                Scenario scenario = _scenario.Load(arguments, terminal, library, order.Overrides, cancellation);
                foreach (string stress in plan.Axes.Where(axis => axis.Keys.Contains(SweepPlan.StressKey))
                    .SelectMany(axis => axis.Values))
                {
                    scenario.Stress(stress, new Place(_stresses.Name));
                }

                return (order, scenario);
            }
            catch (InputException refusal)
            {
                Dictionary<string, string> varied = order.Overrides.Except(_scenario.Overrides(arguments))
                    .ToDictionary(assignment => $"--set {assignment}", assignment => $"{_vary.Name} {assignment}");
                firstRefusal ??= new InputException([.. refusal.Problems.Select(problem =>
                    varied.TryGetValue(problem.Place.Source, out string? source)
                        ? problem with { Place = new Place(source) }
                        : problem)]);
            }
        }

        throw firstRefusal!;
    }
}
