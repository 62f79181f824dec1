using System.Diagnostics.CodeAnalysis;
using CellSim.Reporting.Comparing;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Sweeping;

/// <summary>What a sweep's report shows.</summary>
/// <param name="Figures">Keys of summary.json. The headline is about the first.</param>
/// <param name="Axes">The indices of up to two axes to plot against.</param>
/// <param name="Limit">For the first figure along the first of those axes; null for none.</param>
internal sealed record SweepPlot(IReadOnlyList<string> Figures, int[] Axes, double? Limit);

/// <summary>A sweep in words, tables and charts, for the report and the terminal.</summary>
internal sealed class SweepReport(Sweep sweep, SweepPlot plot, bool inputsAreRandom)
{
    private const int MostListed = 50;

    private readonly SweptRun[] _failed = [.. sweep.Runs.Where(run => run.Failure is not null)];
    private readonly int _seeds = sweep.Runs.DistinctBy(run => run.Seed).Count();
    private readonly SweepLimits? _limits = plot.Limit is { } limit ? new(sweep, plot.Axes[0], plot.Figures[0], limit) : null;

    public string Scope => $"{Count(sweep.Runs.Count, "run")}: {Count(sweep.Runs.Count / _seeds, "combination")} with "
        + $"{Count(_seeds, "seed")}.{(_limits is null ? "" : $" {_limits.Question}:")}";

    /// <summary>Where the limit is reached, or else the first figure's extremes.</summary>
    public IReadOnlyList<KeyFigure> Figures => _limits is null ? Extremes() : [.. _limits.Findings().Take(MostListed)];

    public IEnumerable<string> Notices
    {
        get
        {
            if (_failed is [var first, ..])
            {
                yield return $"{_failed.Length:N0} of {Count(sweep.Runs.Count, "run")} failed, and no mean counts them. "
                    + $"{Sweep.TableName} has each reason. With {NameOf(first)}: {first.Failure}";
            }

            foreach (string figure in plot.Figures)
            {
                if (sweep.Runs.Count(run => run.Failure is null && run[figure] is null) is > 0 and var without)
                {
                    yield return $"{figure} has no value in {Count(without, "finished run")}.";
                }
            }

            if (_seeds == 1 && inputsAreRandom)
            {
                yield return "The scenario has random draws, and one seed shows only one of their outcomes. Add --seeds 5.";
            }

            if (sweep.Runs.Any(run => run["failed_schedule_days"] > 0))
            {
                yield return "Some days' price schedules could not be solved and fell back to rules; see failed_schedule_days.";
            }
        }
    }

    [MemberNotNullWhen(true, nameof(_limits))]
    private bool HasManyLimits => _limits?.Findings().Length > SweepLimits.MostNamed;

    private IEnumerable<int> AllAxes => Enumerable.Range(0, sweep.Axes.Count);

    public ReportPage Page(Provenance provenance) => new(
        $"Sweep of {provenance.Name}",
        Scope.Split(". ")[0].TrimEnd('.') + ".",
        _limits?.Answer() ?? string.Join(' ', Extremes().Select(each => $"{each.Label} is {each.Value}, {each.Meaning}.")),
        [.. Notices.Prepend(provenance.GeneratedNotice).OfType<string>()],
        HasManyLimits ? Extremes() : Figures,
        [.. HasManyLimits ? new[] { _limits.Section() } : [], .. plot.Figures.SelectMany(Charts), .. Failures()])
    {
        InputWarnings = provenance.Warnings,
        Terms = "Figures have the names and units of summary.json, with shares from 0 to 1. With the same seed, all combinations "
            + "meet the same weather, requests and faults, so their differences are surer than their intervals suggest.",
    };

    private string NameOf(SweptRun run) => $"{sweep.Describe(run, AllAxes)}, seed {run.Seed}".TrimStart(',', ' ');

    private KeyFigure[] Extremes()
    {
        string figure = plot.Figures[0];
        (string Case, Estimate? Mean)[] known = [.. sweep.Runs
            .GroupBy(run => sweep.Describe(run, AllAxes), (name, runs) => (name, Mean: SweepCharts.MeanOf(runs, figure)))
            .Where(each => each.Mean is not null)];
        KeyFigure Of(string label, (string Case, Estimate? Mean) each) =>
            new(label, SweepCharts.Show(each.Mean), each.Case is "" ? "over the seeds" : $"with {each.Case}");
        return known switch
        {
            [] => [new KeyFigure(figure, "–", "since no run has a value")],
            [var only] => [Of(figure, only)],
            _ => [Of($"The lowest {figure}", known.MinBy(each => each.Mean?.Mean)),
                Of($"The highest {figure}", known.MaxBy(each => each.Mean?.Mean))],
        };
    }

    private IEnumerable<ReportSection> Charts(string figure) => plot.Axes switch
    {
        [var along] => [new SweepCharts(sweep, figure).Lines(along)],
        [var across, var down] => new SweepCharts(sweep, figure).HeatMaps(across, down),
        _ => [],
    };

    private IEnumerable<ReportSection> Failures() => _failed.Length == 0 ? [] :
    [
        new ReportSection(
            "Failed runs",
            _failed.Length > MostListed ? $"The first {MostListed}." : "",
            Table: new ReportTable(
                ["Run", "Reason"],
                [.. _failed.Take(MostListed).Select(IReadOnlyList<string> (run) => [NameOf(run), run.Failure ?? ""])],
                EndsInProse: true)),
    ];
}
