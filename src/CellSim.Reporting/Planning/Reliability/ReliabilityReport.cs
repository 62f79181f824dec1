using CellSim.Core.Planning;
using CellSim.Core.Planning.Reliability;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Planning.Reliability.FailureSections;
using static CellSim.Reporting.Planning.StudyTerms;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Planning.Reliability;

/// <summary>A reliability study's report.</summary>
internal sealed class ReliabilityReport(ReliabilityStudy study, IReadOnlyList<CaseFigures> cases)
{
    private const int FewShortfalls = 100;

    private readonly CaseFigures[] _planned = [.. cases.Where(each => each.Plan is not null)];

    private HeatSystem System => study.System;

    private IEnumerable<CaseFigures> Sized => _planned.Where(each => each.Case.GivenKwh is null);

    private SolveQuality Quality => SolveQuality.Worst(_planned.Select(each => each.Plan!.Quality));

    public ReportPage Page(Provenance provenance) => new(
        $"Heat storage and reliability of {provenance.Name}",
        $"{Count(cases.Count, "case")} over {System.Time.Count * System.Time.StepHours / 24:0.##} days, with "
        + $"{Count(study.FailureDraws, "draw")} of failures. Costs are in EUR for this period.",
        Answer(),
        [.. Notices().Prepend(provenance.GeneratedNotice).OfType<string>()],
        [.. cases.Select(Figure), SolverWording.Figure(Quality)],
        [Sizes(), .. new FailureSections(study, _planned).All(), OutOfSample(), Schedules()])
    {
        InputWarnings = provenance.Warnings,
        Terms = "ε is the largest chance of an overload that a plan accepts, for each branch and step. The deterministic case "
            + $"trusts the forecast. A draw is one random course of demand errors or of failures. {Operators} "
            + $"{Glossary.Annuity} {Glossary.Gap}",
    };

    private KeyFigure Figure(CaseFigures each)
    {
        if (each.Plan is null)
        {
            return new(each.Label, "can't be met", "no schedule keeps the limits");
        }

        string notSupplied = study.Failures.Rates.Count == 0
            ? $"heat not supplied {Energy(each.PlannedUnsuppliedKwh!.Value)}"
            : $"heat not supplied {Interval(each.EhnsKeptFull)} kWh if kept full, "
                + $"{Fixed(each.EhnsForesight?.Mean, "#,0.0")} with foresight"
                + (study.HasForesight ? "" : $", {Fixed(each.Ehns?.Mean, "#,0.0")} on schedule");
        return new(
            each.Label,
            Energy(each.Plan.StorageKwh),
            $"{notSupplied}; planned cost {Whole(each.Cost)} EUR, overload {Percent(each.ViolationRate)}"
            + (each.Reason is null ? "" : "; sheds heat"));
    }

    private string Answer()
    {
        CaseFigures first = cases[0];
        return $"On the forecast alone, the cheapest storage holds {Energy(first.Plan!.StorageKwh)}, and errors overload the "
            + $"grid in up to {Percent(first.ViolationRate)} of the draws for a step."
            + (Sized.LastOrDefault(each => each is { Case.Epsilon: not null, Reason: null }) is { } safest
                ? $" For {safest.Label} it holds {Energy(safest.Plan!.StorageKwh)}, "
                    + $"at {Whole(safest.Cost - first.Cost)} EUR more."
                : "")
            + (study.Failures.Rates.Count > 0 ? $" {WorthAsReserve()}" : "");
    }

    private string WorthAsReserve()
    {
        CaseFigures[] best = Lowest(_planned, each => each.ExpectedCostKeptFull!.Value.Mean);
        CaseFigures smallest = best.MinBy(each => each.Plan!.StorageKwh)!;
        return $"Kept full as a reserve against failures, {Energy(smallest.Plan!.StorageKwh)} of storage has the least expected "
            + $"cost of the sizes tried, {Whole(smallest.ExpectedCostKeptFull?.Mean)} EUR. It leaves "
            + $"{Interval(smallest.EhnsKeptFull)} kWh of heat unsupplied, against "
            + $"{Interval(smallest.Ehns)} kWh {(study.HasForesight ? "with foresight" : "on its least-cost schedule")}.";
    }

    private IEnumerable<string?> Notices()
    {
        yield return SolverWording.Notice(Quality, "a size or schedule");
        if (study.HasForesight)
        {
            yield return "Perfect foresight: ehns_kwh and expected_cost are for an operator who knows every failure "
                + "beforehand, so they are optimistic.";
        }

        if (study.Failures.SupplyUnavailability > 0
            && cases[0].Case.Result!.Outcomes.Count(outcome => outcome.UnsuppliedKwh > 0) is < FewShortfalls and var count)
        {
            yield return $"Heat goes unsupplied in only {Count(count, "draw")} of the deterministic case, too few for the "
                + "confidence intervals to hold. Raise failures.draws.";
        }

        foreach (CaseFigures each in cases.Where(each => each.Reason is not null))
        {
            yield return $"{each.Label} can't be met{(each.Plan is null ? "" : " with all heat supplied")}. {each.Reason}";
        }

        if (System.Storage.MinKwh < System.Storage.MaxKwh
            && Sized.Any(each => each.Plan!.StorageKwh > System.Storage.MaxKwh - 1e-6))
        {
            yield return "A storage has the largest size on offer. Raise heat_storage.size_kwh to see what it would be.";
        }
    }

    private ReportSection Sizes() => new(
        "Size and cost",
        "The cost is the storage's annuity, all electricity, and heat that the plan leaves unsupplied. The straight pieces of "
        + "the heat pump's curve miss its power by at most "
        + $"{Percent(Math.Round(_planned.Max(each => each.PowerErrorShare) ?? 0, 9))} "
        + "of full load; the grid's limits use the true curve.",
        Table: new ReportTable(
            ["Case", "Storage (kWh)", "Cost (EUR)", "Annuity (EUR)", "Heat pump (EUR)", "Shed by plan (kWh)", "Status"],
            [.. cases.Select(each => new[]
            {
                each.Label,
                Fixed(each.Plan?.StorageKwh, "#,0.0"),
                Fixed(each.Cost, "#,0.00"),
                Fixed(each.Plan?.Investment(System)),
                Fixed(each.Plan?.HeatPumpCost(System), "#,0.00"),
                Fixed(each.PlannedUnsuppliedKwh, "#,0.0"),
                each.Status.Replace('_', ' '),
            })]));

    private ReportSection OutOfSample() => new(
        "Overload under demand errors",
        $"{Count(study.ErrorDraws, "draw")} from each distribution, with the same mean and covariance. The table has the largest "
        + "share of draws that overload one branch in one step, which ε bounds. It does not bound the share with an overload "
        + "anywhere in the period. The boxes show each draw's highest transformer loading.",
        System.Branches.Any(branch => branch.IsTransformer)
            ? new Chart("", "Highest transformer loading (%)").Boxes(
                "Loading",
                Sized.Select(each => (each.Label, each.Case.Result!.Checks.SelectMany(check => check.PeakTransformerLoadings)
                    .Select(loading => (100 * loading, 1)))),
                Palette.Blue)
            : null,
        new ReportTable(
            ["Case", .. study.Distributions.Select(distribution => distribution.ToString()), "Anywhere, at worst"],
            [.. Sized.Select(each => each.Case.Result!.Checks.Select(check => check.ViolationRate)
                .Append(each.Case.Result.Checks.Max(check => check.AnyViolationRate))
                .Select(share => Percent(share)).Prepend(each.Label).ToArray())]));

    private ReportSection Schedules()
    {
        var axis = new TimeAxis(System.Time);
        var periods = Periods.Of(System.Time);
        string[] edges = axis.Times(periods.Edges);
        IEnumerable<double?> networkKw = periods.Means(System.DemandKw.Select((_, step) => System.NetworkInputKw(step)));
        Chart chart = axis.NewChart("Heat (kW)").Stairs("Into the network", edges, networkKw, Palette.SkyBlue, filled: true);
        foreach ((int index, CaseFigures each) in Sized.Index())
        {
            chart.Stairs(each.Label, edges, periods.Means(each.Plan!.HeatKw), Palette.At(index));
        }

        return new ReportSection(
            "The heat pump's schedules",
            $"Above the network's demand it charges the storage, and below it the storage helps. {periods.Caption}",
            chart);
    }
}
