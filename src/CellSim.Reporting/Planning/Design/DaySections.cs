using CellSim.Core.Planning.Design;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Planning.StudyTerms;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Planning.Design;

/// <summary>What a design's report says of its representative days, and of their error against the whole period.</summary>
internal static class DaySections
{
    public static ReportSection[] All(DesignResult result) => [Days(result), Errors(result)];

    public static IEnumerable<string> Notices(DesignResult result)
    {
        (FullPeriodCheck period, DaySelection selection) = (result.FullPeriod, result.Study.Days);
        if (period.NoCostReason is { } reason)
        {
            yield return reason;
        }

        if (period.CostError is { } error && Math.Abs(error) > selection.CostTolerance)
        {
            yield return $"The representative days are coarse: on all days the design's cost differs by {Signed(error)}. "
                + (selection.ClusterCount is null
                    ? "The automatic count goes no higher. Set representative_days.pick to mean-energy, or give a larger count."
                    : "Raise representative_days.count, or set it to auto, before relying on the sizes.");
        }

        if (period.DaysWithUnmetHeat > 0)
        {
            yield return $"On {Count(period.DaysWithUnmetHeat, "day")} of the period the design leaves heat unmet, "
                + $"{Energy(period.UnmetHeatKwh)} a year. The cost on all days prices it as heat from a heating rod. "
                + (selection is { KeepPeakDay: true, ClusterCount: null }
                    ? "Raise the size of heat pump or storage."
                    : "Raise the least size of heat pump or storage, or set representative_days.keep_peak_day and count: auto.");
        }
    }

    private static ReportSection Days(DesignResult result) => new(
        "Representative days",
        "Real days, one for each cluster of k-medoids, by falling demand. The weight is the number of days that each stands for."
        + (result.Study.Days.ClusterCount is null
            ? $" Their number was raised for a cost error within {Percent(result.Study.Days.CostTolerance)}. The error was "
                + string.Join(", ", result.DayTrials.Select(trial => $"{Signed(trial.CostError)} on {Count(trial.Days, "day")}"))
                + "."
            : ""),
        Table: new ReportTable(
            ["Day", "Date", "Weight"],
            [.. result.Days.Days.Select((day, index) =>
                new[] { $"{index + 1}{(day.IsPeak ? " (peak)" : "")}", result.DateOf(index), $"{day.Weight}" })]));

    private static ReportSection Errors(DesignResult result) => new(
        "Error against the whole period",
        $"With the chosen sizes, energy costs {Whole(result.FullPeriod.RepresentedEnergyCost)} EUR a year on the representative "
        + $"days and {Whole(result.FullPeriod.EnergyCost)} EUR on all days, both without minimum part load and the battery's "
        + "one-way rule. The table compares each series, rebuilt from the representative days, with the real one.",
        Table: new ReportTable(
            ["Series", "Mean", "Peak", "RMS over peak"],
            [.. result.Days.Errors.Where(error => error.Rms is not null).Select(error =>
                new[] { error.Series, Signed(error.Mean), Signed(error.Peak), Percent(error.Rms) })]));
}
