using System.CommandLine;
using System.Diagnostics;
using CellSim.Cli.Batches;
using CellSim.Cli.Commands;
using CellSim.Cli.Scenarios;
using CellSim.Cli.Terminal;
using CellSim.Core.Stresses;
using CellSim.Engine.Strategies;
using CellSim.Input.Diagnostics;
using CellSim.Input.Scenarios;
using CellSim.Optimization.Dispatch;
using CellSim.Reporting.Comparing;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using CellSim.Reporting.Runs;

namespace CellSim.Cli.Comparing;

/// <summary><c>cellsim compare</c>: strategies × stresses × seeds.</summary>
internal sealed class CompareCommand : CellSimCommand
{
    private const string Clamps = "clamped_set_points";
    private const int UsualSeeds = 5;

    private readonly ScenarioArguments _scenario;
    private readonly Option<string> _out = PathArguments.OutputFolder();
    private readonly BatchArguments _batch;
    private readonly Option<string> _strategies = new("--strategies")
    {
        Description = "The strategies to compare. By default all but optimal, which is slow.",
        HelpName = "A,B,…",
    };

    private readonly Option<string> _stresses = new("--stresses")
    {
        Description = "The scenario's stresses to run under. By default none and then all of them.",
        HelpName = "A,B,…",
    };

    private readonly Option<int?> _seeds = new("--seeds")
    {
        Description =
            $"How many seeds to run, counting up from the scenario's. By default {UsualSeeds}, or 1 if nothing in it is random.",
        HelpName = "N",
    };

    private readonly Option<bool> _bound = new("--bound")
    {
        Description = "Add the least shortfall that perfect foresight allows, for small cases without faults.",
    };

    public CompareCommand()
        : base(
            "compare",
            "Run several strategies on the same random draws, also under stress, and rank them.",
            "cellsim init --example small-comparison",
            "cellsim compare small-comparison.yaml --strategies longest-duration,merit-order --out comparison")
    {
        _scenario = new ScenarioArguments(this, defaultsToTown: false);
        Array.ForEach<Option>([_strategies, _stresses, _seeds, _bound, _out], Add);
        _batch = new BatchArguments(this, _scenario);
    }

    public override async Task ExecuteAsync(ParseResult arguments, UserTerminal terminal, CancellationToken cancellation)
    {
        var watch = Stopwatch.StartNew();
        StrategyLibrary library = _scenario.LoadStrategies(arguments, terminal);
        Scenario scenario = _scenario.Load(arguments, terminal, library, cancellation: cancellation);
        ComparisonPlan plan = PlanOf(arguments, scenario, library);
        Provenance provenance = _scenario.ProvenanceOf(scenario, arguments);
        using var folder = new ResultFolder(arguments.GetRequiredValue(_out));
        provenance.RequireInputsSafe(folder, Comparison.FileNames);

        await using RunBatch batch =
            await _batch.OpenAsync(arguments, terminal, library, (provenance.Overrides, scenario), folder, cancellation);
        var comparison = new Comparison(await ProgressDisplay.WhileAsync(terminal, "Comparing", showProgress =>
            plan.RunAsync(batch, provenance.Overrides, showProgress, cancellation)));

        string[] notices = [.. Notices(plan, scenario, comparison)];
        var report = new ComparisonReport(comparison);
        comparison.WriteTables(folder);
        await HtmlReport.WriteAsync(folder, report.Page(provenance, notices));
        cancellation.ThrowIfCancellationRequested();
        batch.Commit(provenance, folder, watch.Elapsed);
        terminal.Print(report.Scope, report.Figures, notices.Prepend(provenance.GeneratedNotice), folder);
    }

    private static IEnumerable<string> Notices(ComparisonPlan plan, Scenario scenario, Comparison comparison)
    {
        if (plan.Strategies.Contains("optimal") && scenario.Portfolio is { ForecastKw: null, ExpectsPersistence: false })
        {
            yield return "optimal knew the coming requests exactly, which no real aggregator does; see requests.forecast.";
        }

        if (plan.WithBound && plan.Stresses.Any(stress => scenario.Stresses[stress].HasFaults))
        {
            yield return "Stresses with faults have no bound, since a fault can help by chance.";
        }

        if (scenario.Portfolio.Market is not null && plan.Stresses.Any(
            stress => scenario.Stresses.GetValueOrDefault(stress)?.Forecast.AffectsMeter == true))
        {
            yield return MarketReport.ForecastCaveat;
        }

        ComparedRun[] runs = [.. comparison.ByStress.SelectMany(cells => cells).SelectMany(cell => cell.Runs)];
        foreach (IGrouping<string, ComparedRun> strategy in runs.Where(run => run[Clamps] > 0).GroupBy(run => run.Strategy))
        {
            yield return $"{strategy.Sum(run => run[Clamps]):N0} set points of {strategy.Key} exceeded their offer and "
            + "were cut to it.";
        }

        if (runs.Any(run => run["failed_schedule_days"] > 0))
        {
            yield return "Some days' price schedules could not be solved and fell back to rules; see failed_schedule_days.";
        }
    }

    private ComparisonPlan PlanOf(ParseResult arguments, Scenario scenario, StrategyLibrary library)
    {
        string[] strategies = arguments.NamesOf(_strategies) ?? [.. library.Names.Except(["optimal"])];
        Array.ForEach(strategies, name => library.Require(name, new Place(_strategies.Name)));
        string[] stresses = arguments.NamesOf(_stresses) ?? [.. scenario.Stresses.Keys];
        StressSpec[] chosen = Array.ConvertAll(stresses, name => scenario.Stress(name, new Place(_stresses.Name)));
        int usualSeeds = scenario.DependsOnSeed || chosen.Any(stress => stress.HasFaults) ? UsualSeeds : 1;
        long[] seeds = BatchArguments.Seeds(scenario, arguments.GetValue(_seeds) ?? usualSeeds, _seeds);
        if (arguments.GetValue(_bound) && scenario.Portfolio.Market is not null)
        {
            throw new InputException(
                new Place(_bound.Name), "The bound needs requests that are given, and a market makes its own.", "Leave it out.");
        }

        long size = ShortfallBound.DeviceSteps(scenario.Portfolio);
        return arguments.GetValue(_bound) && size > ShortfallBound.MostDeviceSteps
            ? throw new InputException(
                new Place(_bound.Name),
                $"The bound is one programme over all devices and steps, here {size:N0} of them.",
                $"Shorten the run or use fewer homes, to at most {ShortfallBound.MostDeviceSteps:N0}.")
            : new ComparisonPlan(strategies, stresses, seeds, arguments.GetValue(_bound));
    }
}
