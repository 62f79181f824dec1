using CellSim.Core.Indicators;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;

namespace CellSim.Reporting.Runs;

/// <summary>The content of a run's report.</summary>
internal sealed class RunReport(RunSummary summary, RunTimeline timeline, TimeGrid time)
{
    private readonly TimeAxis _axis = new(time);

    public ReportPage Page(Provenance provenance, IEnumerable<ReportSection> more) => new(
        $"Balancing power from {provenance.Name}",
        $"{RunFindings.Scope(summary)}. Strategy {summary.Strategy}, {summary.Split} split, return {summary.Return}.",
        RunFindings.Answer(summary),
        [.. new[] { provenance.GeneratedNotice }.OfType<string>(), .. RunFindings.Warnings(summary)],
        RunFindings.Figures(summary),
        [Delivery(), WorstStretch(), Offers(), Rebound(), .. more]);

    private ReportSection Delivery() => new(
        "Request against delivery",
        $"Mean power per {timeline.PeriodName}, up above zero and down below. Served is the part of each request "
        + "that the meters showed. Where a line stands clear of its area, the homes fell short. Drag to zoom.",
        ByPeriod(
            ("Served up", period => period.Up.ServedKwh, Palette.SkyBlue, true),
            ("Requested up", period => period.Up.RequestedKwh, Palette.Blue, false),
            ("Served down", period => period.Down.ServedKwh, Palette.Orange, true),
            ("Requested down", period => period.Down.RequestedKwh, Palette.Vermilion, false)));

    private ReportSection WorstStretch()
    {
        IReadOnlyList<PortfolioStep> steps = timeline.WorstStretch;
        string[] edges = _axis.Times(Enumerable.Range(steps[0].Step, steps.Count + 1));
        return new ReportSection(
            "The hardest days, step by step",
            "Of the run's stretches of three days, the one with the largest shortfall. The aggregator offsets the "
            + "rebound that devices announce, as far as their offers allow.",
            _axis.NewChart("Power (kW)")
                .Stairs("Delivered", edges, steps.Select(step => (double?)step.Outcome.DeliveredKw), Palette.SkyBlue, true)
                .Stairs("Requested", edges, steps.Select(step => (double?)step.RequestKw), Palette.Ink)
                .Stairs("Rebound", edges, steps.Select(step => (double?)step.Outcome.ReboundKw), Palette.Vermilion));
    }

    private ReportSection Offers() => new(
        "Offers",
        $"The power that the homes could have provided, as a mean per {timeline.PeriodName}: for one step of "
        + $"{summary.StepMinutes} min, and held for the whole horizon of {summary.HorizonH:0.##} h. The horizon "
        + "shrinks toward the end of the run, so the two meet there.",
        ByPeriod(
            ("Up, one step", period => period.Up.OfferedKwh, Palette.Blue, false),
            ("Up, whole horizon", period => period.Up.HorizonOfferedKwh, Palette.SkyBlue, true),
            ("Down, one step", period => period.Down.OfferedKwh, Palette.Vermilion, false),
            ("Down, whole horizon", period => period.Down.HorizonOfferedKwh, Palette.Orange, true)));

    private ReportSection Rebound() => new(
        "Rebound",
        $"Unasked deviation from the baseline, as mean power per {timeline.PeriodName}. A store that was drained "
        + "for an up request refills later, which is down rebound, and the reverse. It is harmful in a step whose "
        + "request has the other sign.",
        ByPeriod(
            ("Up", period => period.Up.NetReboundKwh, Palette.SkyBlue, true),
            ("Down", period => period.Down.NetReboundKwh, Palette.Orange, true),
            ("Harmful, without sign", period => period.HarmfulReboundKwh, Palette.Ink, false)));

    private Chart ByPeriod(params (string Name, Func<DeliveryTotals, double> Kwh, string Colour, bool Filled)[] traces)
    {
        string[] edges = _axis.Times(timeline.Edges);
        return traces.Aggregate(_axis.NewChart("Mean power (kW)"), (chart, trace) => chart.Stairs(
            trace.Name,
            edges,
            timeline.Periods.Select(period => (double?)(trace.Kwh(period) / period.Hours)),
            trace.Colour,
            trace.Filled));
    }
}
