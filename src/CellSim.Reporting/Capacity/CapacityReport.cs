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

    /// <summary>Where no bid holds for a reason that the homes are not to blame for.</summary>
    private string? WhatToTry => results.Spec switch
    {
        { Market.Restore: "none" } =>
            "Without charge management, calls drive the stores empty or full. Try another market.restore.",
        { Rules.Stress.Forecast.AffectsMeter: true } =>
            "Where no bid holds, the homes may still be able to sell. Charge management keeps energy and room for market.hold at "
            + "the bids, and none for forecast errors, which need both. So try a longer market.hold, and bid both ways.",
        _ => null,
    };

    public ReportPage Page(Provenance provenance) => new(
        $"What the homes of {provenance.Name} can sell",
        $"{Count(results.Spec.HouseholdCount, "household")}, {Count(results.Blocks.Count, "block")} in {Days}, "
        + $"charge management {results.Spec.Market?.Restore}"
        + (results.Spec.Rules.Stress.Name is not "none" and var stress ? $", under the stress {stress}" : ""),
        Answer(results.Searches[0]),
        [.. Notices().Prepend(provenance.GeneratedNotice).OfType<string>()],
        [.. results.Searches.Select(Figure), .. BetterPaid()],
        [
            BlocksKept(),
            new ReportSection(
                "Net income against the bid",
                "Over the whole run, after penalties and the homes' bills and wear. The largest bid need not earn the most.",
                Curves("Net income (EUR)", trial => trial.NetEur)),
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

    private static string Nearest(CapacitySearch search) => search.Trials.MaxBy(trial => trial.BlocksKept) is { } best
        ? $"; {Power(best.Kw)} came nearest, and kept {Percent(best.BlocksKept)}"
        : "";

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
        + string.Concat(BetterPaid().Select(best => $" A bid of {best.Value} {best.Meaning}."))
        + (results.Searches.SelectMany(search => search.Held).Max(trial => (double?)trial.NetEur) < 0
            ? " Every bid that held loses money."
            : "");

    /// <summary>The bid that earns the most of all that held, unless the answer for both ways is as good.</summary>
    private IEnumerable<KeyFigure> BetterPaid() => results.Searches
        .SelectMany(search => search.Held, (search, trial) => (Search: search, Trial: trial))
        .Where(each => each.Trial.NetEur > Math.Max(0, results.Searches[0].Answer?.NetEur ?? 0) + Negligible)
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
            ? $"as no bid held{Nearest(search)}"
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

        if (results.Searches.Any(search => search.Answer is null && search.Trials.Any()) && WhatToTry is { } advice)
        {
            yield return advice;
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

    private Chart Curves(string yTitle, Func<BidTrial, double?> value) =>
        results.Searches.Aggregate(new Chart("Bid (kW)", yTitle), (chart, search) => chart.Line(
            Label(search), search.Trials.Select(trial => (trial.Kw, value(trial))), Palette.At((int)search.Side),
            "lines+markers"));

    private ReportSection BlocksKept()
    {
        double largestKw = results.Searches.SelectMany(search => search.Trials).Max(trial => (double?)trial.Kw) ?? 0;
        return new ReportSection(
            "Blocks kept against the bid",
            "Each point is a whole run. The share need not fall as the bid rises.",
            Curves("Blocks kept (%)", trial => 100 * trial.BlocksKept).Line(
                $"Target, {Target}", [(0, 100 * results.Target), (largestKw, 100 * results.Target)], Palette.Ink, dash: "dot"));
    }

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
