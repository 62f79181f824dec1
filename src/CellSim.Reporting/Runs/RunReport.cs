using CellSim.Reporting.Files;
using CellSim.Reporting.Html;

namespace CellSim.Reporting.Runs;

/// <summary>A run's report: its findings, and the sections in their order.</summary>
internal static class RunReport
{
    /// <param name="summary">Its figures.</param>
    /// <param name="timeline">Its course.</param>
    /// <param name="offers">The rows of offers.csv.</param>
    /// <param name="provenance">What it was made from.</param>
    /// <param name="more">Sections to follow those on the portfolio, or to lead if it had no request.</param>
    public static ReportPage Page(
        RunSummary summary,
        RunTimeline timeline,
        IReadOnlyList<SeasonalOfferRow> offers,
        Provenance provenance,
        IEnumerable<ReportSection> more)
    {
        var delivery = new DeliverySections(timeline);
        bool hasRequests = summary.Totals.Delivery.Coverage is not null;
        return new ReportPage(
            $"Balancing power from {provenance.Name}",
            $"{RunFindings.Scope(summary)}. Strategy {summary.Strategy}, {summary.Split} split, return {summary.Return}, "
            + $"protect {summary.Protect}.",
            RunFindings.Answer(summary),
            [.. RunFindings.Warnings(summary).Prepend(provenance.GeneratedNotice).OfType<string>()],
            RunFindings.Figures(summary),
            [
                .. summary.Market?.Sections(timeline.Axis) ?? [],
                .. hasRequests ? [] : more,
                delivery.Course(),
                .. !hasRequests
                    ? []
                    : (ReportSection[])[
                        timeline.Calendar.Section(),
                        new MissedRequests(summary.Totals.Delivery.MissedKwh).Section(timeline),
                        .. delivery.WorstStretch(),
                        delivery.Rebound()],
                .. OfferSections.All(summary, timeline, offers),
                .. BuildingSections.All(summary.Totals),
                .. DeviceResultSection.Of(summary.Totals),
                .. hasRequests ? more : [],
            ])
        {
            InputWarnings = provenance.Warnings,
            Terms = (summary.Market is null ? "" : $"{MarketReport.Terms} A request is a call plus the trade. ")
                + $"{Glossary.UpAndDown} {Glossary.Baseline} The strategy shares each request among the homes. "
                + SettingsExplained(summary),
        };
    }

    private static string SettingsExplained(RunSummary run) =>
        (run.Split == "fixed"
            ? "With the fixed split, each district gets a set share of a request. "
            : "With the pooled split, districts cover for each other. ")
        + $"With the return {run.Return}, a store goes back to its baseline " + run.Return switch
        {
            "own-control" => "only as its device's own controller takes it there.",
            "immediate" => "as soon as it is no longer dispatched.",
            "spread" => "evenly over a set time.",
            _ => "only through requests of the other sign, or when it runs full or empty.",
        }
        + (run.Protect == "needs"
            ? " Offers keep only heat comfort, the cars' charge at departure and reserves."
            : " Offers leave each store able to follow its schedule to the end of the horizon.");
}
