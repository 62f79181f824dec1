using System.CommandLine;
using System.Diagnostics;
using CellSim.Cli.Commands;
using CellSim.Cli.Scenarios;
using CellSim.Cli.Terminal;
using CellSim.Core.Assessment;
using CellSim.Core.Simulation;
using CellSim.Input.Scenarios;
using CellSim.Optimization.Schedules;
using CellSim.Reporting.Assessment;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;

namespace CellSim.Cli.Assessing;

/// <summary><c>cellsim assess</c>: potential, coverage and return, with every step on its own.</summary>
internal sealed class AssessCommand : CellSimCommand
{
    private readonly ScenarioArguments _scenario;
    private readonly AssessArguments _options;
    private readonly Option<string> _out = PathArguments.OutputFolder();
    private readonly ThreadsOption _threads = new();

    public AssessCommand()
        : base(
            "assess",
            "Work out what homes on their simulated or measured schedules could offer: potential, coverage and return.",
            "cellsim init --example street",
            "cellsim assess street.yaml --out assessment --set time.end=2025-02-01")
    {
        _scenario = new ScenarioArguments(this, defaultsToTown: false, takesStrategies: false);
        Add(_out);
        _options = new AssessArguments(this);
        Add(_threads);
    }

    public override async Task ExecuteAsync(ParseResult arguments, UserTerminal terminal, CancellationToken cancellation)
    {
        DateTimeOffset started = DateTimeOffset.UtcNow;
        var watch = Stopwatch.StartNew();
        int threads = _threads.Read(arguments);
        Scenario scenario = _scenario.LoadForAssessment(arguments, terminal);
        AssessChoices choices = _options.Read(arguments, scenario.Portfolio);

        // As a command of its own, --at leaves the tables of a whole period in the same folder alone.
        Provenance provenance =
            _scenario.ProvenanceOf(scenario, arguments) with { Command = choices.Step is null ? Name : $"{Name} --at" };
        using var folder = new ResultFolder(arguments.GetRequiredValue(_out));
        provenance.RequireInputsSafe(folder, choices.Step is null ? PeriodResults.FileNames : StepPotentialResults.FileNames);
        (PortfolioSpec spec, int failedDays) = PriceSchedules.AreNeeded(scenario.Portfolio)
            ? await ProgressDisplay.WhileAsync(terminal, "Planning price schedules", showProgress =>
                Task.Run(() => PriceSchedules.PlanAll(scenario.Portfolio, threads, showProgress, cancellation), cancellation))
            : (scenario.Portfolio, 0);
        var scope = new AssessmentScope(spec, scenario.ReserveRule, provenance) { FailedScheduleDays = failedDays };

        ReportPage page = await ProgressDisplay.WhileAsync(terminal, "Assessing", showProgress =>
        {
            if (choices.Step is { } step)
            {
                var potential = StepPotential.Take(spec, step, threads, showProgress, cancellation);
                return StepPotentialResults.WriteAsync(folder, scope, potential, [.. choices.PowersKw.Select(potential.Compose)]);
            }

            IReadOnlyList<AssessmentCase> cases = AssessmentCase.For(spec, choices.DeviationsK);
            var assessment = new PeriodAssessment(spec, cases, scenario.Reserves, choices.Detailed);
            return PeriodResults.WriteAsync(folder, scope, cases, assessment.Run(threads, showProgress, cancellation));
        });
        cancellation.ThrowIfCancellationRequested();
        provenance.Commit(folder, new
        {
            Started = started,
            Threads = threads,
            TotalS = watch.Elapsed.TotalSeconds,
            PeakMemoryMb = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6,
        });
        terminal.Print(page, folder);
    }
}
