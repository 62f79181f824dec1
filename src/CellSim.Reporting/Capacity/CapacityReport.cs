using CellSim.Core.Equipment;
using CellSim.Core.Results;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using CellSim.Reporting.Runs;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Capacity;

/// <summary>The answers of <c>cellsim capacity</c> in words and charts, for the report and the terminal.</summary>
internal sealed class CapacityReport(CapacityResults results)
{
    /// <summary>A smaller total is rounding noise.</summary>
    private const double Negligible = 1e-6;

    private string Target => $"{100 * results.Target:0.###} %";

    private string Days => Count(results.Searches[0].Days, "day");

    private string Turns => results.Searches[0].DaysPerTurn == 1 ? "day" : "week";

    public ReportPage Page(Provenance provenance) => new(
        $"What {provenance.Name} can sell",
        $"{Count(results.Spec.HouseholdCount, "household")}, {Count(results.Blocks.Count, "block")} in {Days}, "
        + $"charge management {results.Spec.Market?.Restore}"
        + (results.Spec.Rules.Stress.Name is not "none" and var stress ? $", under the stress {stress}" : ""),
        Answer(results.Searches[0]),
        [.. Notices().Prepend(provenance.GeneratedNotice).OfType<string>()],
        [.. results.Searches.Select(Figure), .. BetterPaid()],
        [
            Curves("Blocks kept against the bid", "Blocks kept (%)", trial => 100 * trial.BlocksKept,
                "Each point is a whole run. The share need not fall as the bid rises."),
            Curves("Net income against the bid", "Net income (EUR)", trial => trial.NetEur,
                "Over the whole run, after penalties and the homes' bills and wear. The largest bid need not earn the most."),
            Check(),
            Parts(),
        ])
    {
        InputWarnings = provenance.Warnings,
        Terms = $"{MarketReport.Terms} {Glossary.UpAndDown}",
    };

    private static string Label(CapacitySearch search) => search.Side == BidSide.Both ? "Both ways" : $"{search.Side} alone";

    private static string WithInterval(KeptShare share) =>
        share.Blocks == 0 ? "–" : $"{Percent(share.Share)} ({100 * share.Low:0.0} to {100 * share.High:0.0})";

    /// <summary>What a run did to the homes and the grid beyond the baseline. None of it loses a block.</summary>
    private static IEnumerable<string> Harms(IReadOnlyDictionary<string, double?> figures)
    {
        foreach (StepResult result in DeviceKinds.Results.All)
        {
            if (result is { Warning: { } sentence, InBaseline: { } twin }
                && figures.GetValueOrDefault(result.TotalKey) is var total
                && figures.GetValueOrDefault(twin.TotalKey) is var baseline && total - baseline > Negligible)
            {
                yield return $"{sentence(DeviceResultSection.Show(result, total))}, against "
                    + $"{DeviceResultSection.Show(twin, baseline)} without requests.";
            }
        }

        if (figures.GetValueOrDefault("caused_violation_steps") is > 0 and { } steps)
        {
            yield return $"The pool caused a grid violation in {Count((int)steps, "step")}.";
        }
    }

    private string Answer(CapacitySearch both) =>
        (both.Answer is not { } answer
            ? $"The pool keeps no bid of {Power(both.ResolutionKw)} or more in both directions in {Target} of the blocks."
            : $"The pool can sell {Power(answer.Kw)} in both directions and keep {Target} of the blocks. That "
                + $"{(answer.NetEur < 0 ? "loses" : "earns")} {Money(Math.Abs(answer.NetEur))} in {Days}, "
                + "after the homes' bills and wear.")
        + string.Concat(BetterPaid().Select(best => $" A bid of {best.Value} {best.Meaning}."));

    /// <summary>The bid that nets the most of all that held, unless the answer for both ways is as good.</summary>
    private IEnumerable<KeyFigure> BetterPaid() => results.Searches
        .SelectMany(search => search.Held, (search, trial) => (Search: search, Trial: trial))
        .Where(each => results.Searches[0].Answer is not { } answer || each.Trial.NetEur > answer.NetEur + Negligible)
        .OrderByDescending(each => each.Trial.NetEur)
        .Take(1)
        .Select(best => new KeyFigure(
            "Best net",
            Power(best.Trial.Kw),
            $"{Label(best.Search).ToLowerInvariant()} nets {Money(best.Trial.NetEur)}, the most of the bids tried that held"));

    private KeyFigure Figure(CapacitySearch search) => new(
        Label(search),
        Power(search.Answer?.Kw ?? 0),
        search.Answer is not { } answer
            ? "as no bid held"
            : $"keeps {Percent(answer.BlocksKept)} and nets {Money(answer.NetEur)}; {Certainty(search, answer)}");

    /// <summary>The ends are bids that were tried, so they may coincide without the answer being exact.</summary>
    private string Certainty(CapacitySearch search, BidTrial answer)
    {
        (double lowKw, double highKw) = results.IntervalOf(search);
        return (lowKw > 0 ? $"{Power(lowKw)} holds with 95 % confidence" : "no bid holds with 95 % confidence")
            + (highKw > answer.Kw ? $", and {Power(highKw)} may hold" : "");
    }

    private IEnumerable<string> Notices()
    {
        if (!results.HasEnoughBlocks)
        {
            yield return $"The run has too few blocks to show a share of {Target}: the check has {results.CheckedBlocks:N0}, and "
                + (results.Target >= 1
                    ? "no number of blocks can show that none is ever lost."
                    : $"it takes {KeptShare.BlocksToShow(results.Target):N0}. Run a longer period.");
        }

        if (results.Spec.Rules.Stress.Forecast.AffectsMeter)
        {
            yield return MarketReport.ForecastCaveat;
        }

        foreach (CapacitySearch search in results.Searches)
        {
            if (search.Found is { } found && found != search.Answer)
            {
                KeptShare check = found.KeptIn(search.IsChecked);
                yield return $"{Label(search)}, the search found {Power(found.Kw)}, which lost {check.Blocks - check.Kept:N0} "
                    + $"of {Count(check.Blocks, "block")} in the check, too many. The answer is lowered to a bid that "
                    + "holds in both, so it has no independent check of its own.";
            }

            if (search.Answer is { } answer && Harms(answer.Figures).ToArray() is [_, ..] harms)
            {
                yield return $"{Label(search)}, the bid of {Power(answer.Kw)} holds at a cost that its net leaves out. "
                    + string.Join(" ", harms);
            }
        }
    }

    private ReportSection Curves(string heading, string yTitle, Func<BidTrial, double?> value, string text) => new(
        heading,
        text,
        results.Searches.Aggregate(new Chart("Bid (kW)", yTitle), (chart, search) => chart.Line(
            Label(search), search.Trials.Select(trial => (trial.Kw, value(trial))), Palette.At((int)search.Side),
            "lines+markers")));

    private ReportSection Check() => new(
        "The check",
        $"The search judged the blocks of every other {Turns}. The {Turns}s between check what it found. The 95 % intervals take "
        + "the blocks as independent. Losses come in clusters, so the true intervals are wider.",
        Table: new ReportTable(
            ["Bid", "Found", "Kept in the search", "Kept in the check"],
            [.. results.Searches.Select(search => new[]
            {
                Label(search),
                Power(search.Found?.Kw ?? 0),
                WithInterval(search.Found?.KeptIn(search.IsSearched) ?? default),
                WithInterval(search.Found?.KeptIn(search.IsChecked) ?? default),
            })]));

    private ReportSection Parts() => new(
        "By season and time of day",
        $"Of the bids tried, the largest that kept {Target} of these blocks, while it was bid in all others too. Each part has "
        + "fewer blocks than the whole, so its answer is less sure.",
        Table: new ReportTable(
            ["Part", .. results.Searches.Select(Label)],
            [.. results.Parts.Select(part => (IReadOnlyList<string>)
                [part.Label, .. results.Searches.Select(search => Power(results.LargestKw(search, part.Holds)))])]));
}
