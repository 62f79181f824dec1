using CellSim.Core.Planning.Design;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Planning.StudyTerms;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Planning.Design;

/// <summary>A design study's report: its findings, and the sections in their order.</summary>
internal static class DesignReport
{
    public static ReportPage Page(DesignResult result, IReadOnlyList<string> omissions, Provenance provenance) => new(
        $"Design and flexibility of {provenance.Name}",
        $"{Count(result.Study.Site.Buildings.Count, "building")} on {Count(result.Days.Days.Count, "representative day")} "
        + $"for {Count(result.Study.Site.DayCount, "day")}. Costs are in EUR.",
        Answer(result),
        [.. Notices(result).Prepend(provenance.GeneratedNotice).OfType<string>()],
        [.. Figures(result)],
        [
            .. result.Reference.Costs!.Investment > 0 ? [Investment(result)] : Array.Empty<ReportSection>(),
            .. new ScheduleSections(result).All(),
            Comparison(result),
            .. EnvelopeSections.All(result),
            .. result.Sensitivity is { } sensitivity ? new SensitivitySections(result, sensitivity).All() : [],
            .. DaySections.All(result),
            Scenario(omissions),
        ])
    {
        InputWarnings = provenance.Warnings,
        Terms = $"{Glossary.UpAndDown} {Glossary.Annuity} Representative days are a few real days that stand for the period. "
            + Glossary.Gap,
    };

    private static string Answer(DesignResult result)
    {
        int steps = result.Study.DurationsSteps[^1];
        FlexibilityRange mean = result.Reference.MeanKw(steps)!.Value;
        string[] sizes = [.. Component.All.Where(each => result.Reference.Case.Sizes[each] > 0)
            .Select(each => $"{each.Label} {SizeOf(result, each)}")];
        return (sizes is [] ? "The chosen design has no equipment. " : $"The design per building: {string.Join(", ", sizes)}. ")
            + $"It costs {Whole(result.Reference.Costs!.TotalAnnualised)} EUR a year on the representative days. "
            + $"On average it can hold {Power(mean.Up)} up or {Power(-mean.Down)} down for {result.Lasting(steps)}, "
            + $"within {60 * result.Study.ResponseHours:0.##} min of a call. These are upper bounds of what it could "
            + "offer, since the stores need not be able to resume their schedule afterwards.";
    }

    private static string SizeOf(DesignResult result, Component component) =>
        $"{result.Reference.Case.Sizes[component]:0.##} {component.Unit}";

    private static IEnumerable<string?> Notices(DesignResult result)
    {
        yield return SolverWording.Notice(result.Solves.Sizing, "the sizes");
        yield return SolverWording.Notice(result.Solves.Schedules, "a schedule");
        yield return SolverWording.Notice(result.Solves.Flexibility, "a flexibility");
        foreach (string notice in DaySections.Notices(result))
        {
            yield return notice;
        }

        if (result.Study.Site.Grid?.Polygon.Error is > 0 and var overload)
        {
            yield return $"The paper's octagon lets cables and transformer carry up to {Percent(overload)} over their rating.";
        }

        if (result.Study.Envelopes.Moments.Any(moment => moment.Day >= result.Days.Days.Count))
        {
            yield return $"The study has {Count(result.Days.Days.Count, "representative day")}, so later days have no envelope.";
        }
    }

    private static IEnumerable<KeyFigure> Figures(DesignResult result)
    {
        (Site site, Costs costs, int steps) = (result.Study.Site, result.Reference.Costs!, result.Study.DurationsSteps[^1]);
        yield return new(
            "Total annualised cost",
            $"{Whole(costs.TotalAnnualised)} EUR",
            $"annuity {Whole(costs.Annuity)}, upkeep {Whole(costs.Upkeep)}, energy {Whole(costs.Energy)}");
        yield return new(
            "Cost on all days",
            result.CostOnAllDays is { } cost ? $"{Whole(cost)} EUR" : "–",
            "the same sizes, on every day of the period"
            + (result.FullPeriod.UnmetHeatCost is > 0 and { } rod ? $", with {Whole(rod)} EUR for unmet heat" : ""));
        foreach (Component component in Component.All.Where(each => site.Equipment[each].Max > 0))
        {
            SizeRange sizing = site.Equipment[component];
            yield return new(
                Capital(component.Label),
                SizeOf(result, component),
                (component == Component.HeatPump ? "of heat " : "") + "per building, "
                + (sizing.Min == sizing.Max ? "as given" : $"chosen from {sizing.Min:0.##} to {sizing.Max:0.##}"));
        }

        FlexibilityRange mean = result.Reference.MeanKw(steps)!.Value;
        yield return new("Flexibility up", Power(mean.Up), $"mean, held for {result.Lasting(steps)}");
        yield return new("Flexibility down", Power(mean.Down), $"mean, held for {result.Lasting(steps)}");
        if (result.HeatStorageGain(each => each.MeanKw(steps)) is { } gain)
        {
            yield return new("From heat storage", Signed(gain), "up and down together, over the same design without it");
        }

        yield return SolverWording.Figure(result.Solves.Overall);
    }

    private static ReportSection Comparison(DesignResult result)
    {
        (CaseResult Result, int Steps)[] rows = [.. result.Study.DurationsSteps
            .SelectMany(_ => result.Comparisons.Prepend(result.Reference), (steps, each) => (each, steps))];
        return new ReportSection(
            "Flexibility over the period",
            "Active power, with each day counted by its weight. Boxes span the quartiles, whiskers the extremes, and the dashed "
            + "line is the mean. Each case has the chosen sizes and a least-cost schedule of its own. With no heat storage, the "
            + "heat pump follows the demand, and is enlarged to its peak if need be."
            + string.Concat(result.Comparisons.Where(each => each.Failure is not null)
                .Select(each => $" With {each.Case.Label} there is no schedule. {each.Failure}")),
            SensitivitySections.Boxes("", rows.Select(row => (Name(row), row.Result, row.Steps))),
            new ReportTable(
                ["Case", "Up (kW)", "Down (kW)", "Against the design", "Up (kvar)", "Down (kvar)", "Cost a year (EUR)"],
                [.. rows.Select(row => new[]
                {
                    Name(row),
                    Fixed(row.Result.MeanKw(row.Steps)?.Up),
                    Fixed(row.Result.MeanKw(row.Steps)?.Down),
                    Signed(Ratio(row.Result.MeanKw(row.Steps)?.UpPlusDown, result.Reference.MeanKw(row.Steps)?.UpPlusDown) - 1),
                    Fixed(row.Result.MeanKvar(row.Steps)?.Up),
                    Fixed(row.Result.MeanKvar(row.Steps)?.Down),
                    Whole(row.Result.Costs?.TotalAnnualised),
                })]));

        string Name((CaseResult Result, int Steps) row) => $"{Capital(row.Result.Case.Label)}, {result.Lasting(row.Steps)}";
    }

    private static ReportSection Investment(DesignResult result)
    {
        DesignCase design = result.Reference.Case;
        (string Label, Costs Costs)[] parts = [.. Component.All.Where(component => design.Sizes[component] > 0)
            .Select(component => (Capital(component.Label), design.Site.CostsOf(component, design.Sizes)))];
        return new ReportSection(
            "Investment by component",
            "For all buildings together. Annuity and upkeep are paid every year.",
            new Chart("", "Investment (EUR)") { HeightRem = 14 }.Bars(
                "Investment",
                parts.Select(part => part.Label),
                parts.Select(part => (double?)part.Costs.Investment),
                Palette.Blue),
            new ReportTable(
                ["Component", "Investment (EUR)", "Annuity (EUR)", "Upkeep (EUR)"],
                [.. parts.Append((Label: "All", Costs: result.Reference.Costs!)).Select(part =>
                    new[] { part.Label, Whole(part.Costs.Investment), Whole(part.Costs.Annuity), Whole(part.Costs.Upkeep) })]));
    }

    private static ReportSection Scenario(IReadOnlyList<string> omissions) => new(
        "The design as a scenario",
        "design-scenario.yaml has the design's sizes, prices, schedule and grid for cellsim run. " + string.Join(' ', omissions));
}
