using CellSim.Core.Indicators;
using CellSim.Core.Planning;
using CellSim.Core.Planning.SiteOperation;
using CellSim.Reporting.Deployment;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Planning.StudyTerms;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Planning.SiteOperation;

/// <summary>An operation study's report.</summary>
internal sealed class OperationReport(OperationStudy study, IReadOnlyList<OperatedCase> cases)
{
    private const int MostSchedulesDrawn = 6;

    private static readonly (string Name, Func<SeasonalDeployment, DeploymentIndex> Of)[] Seasons =
        [("Whole period", all => all.Year), ("Summer", all => all.Summer), ("Winter", all => all.Winter)];

    private SolveQuality Quality => SolveQuality.Worst(cases.Select(each => each.Quality));

    public ReportPage Page(Provenance provenance) => new(
        $"Site operation of {provenance.Name}",
        $"{Count(study.Concepts.Count, "concept")} under {Count(study.Tariffs.Count, "tariff")} for "
        + $"{study.Time.Count * study.Time.StepHours / 24:0.##} days. Costs are in EUR, without investment and upkeep.",
        Answer(),
        [.. Notices().Prepend(provenance.GeneratedNotice).OfType<string>()],
        [
            .. cases.Select(each => new KeyFigure(Name(each), $"{Whole(each.Cost)} EUR", string.Join(", ", Outcomes(each)))),
            SolverWording.Figure(Quality),
        ],
        [.. Comparisons(), .. cases.Take(MostSchedulesDrawn).SelectMany(SectionsOf)])
    {
        InputWarnings = provenance.Warnings,
        Terms = "A case is a concept, which is a set of equipment, under a tariff. A CHP plant makes heat and power together. "
            + Glossary.Gap
            + (study.ResidualLoadKw is null ? "" : $" {Glossary.DeploymentIndex}"),
    };

    private static string Name(OperatedCase each) => $"{each.Concept.Name}, {each.Tariff.Name}";

    private static string Tonnes(double? kg) => Fixed(kg / 1000, kg < 10_000 ? "0.###" : "#,0.0");

    private static IEnumerable<string> Outcomes(OperatedCase each) => new[]
    {
        each.Tariff.Goal == Goal.Cost ? "least cost" : "least CO₂",
        each.EmissionsKg is { } kg ? $"{Tonnes(kg)} t of CO₂" : null,
        each.Deployment is { } index ? $"index {Signed(index.Year.Mean)}" : null,
    }.OfType<string>();

    private string Answer()
    {
        OperatedCase[] cheapest = Lowest(cases, each => each.Cost), cleanest = Lowest(cases, each => each.EmissionsKg ?? 0);
        OperatedCase[] mostHelpful = Lowest(cases, each => -each.Deployment?.Year.Mean ?? 0);
        return $"The least cost is {Whole(cheapest[0].Cost)} EUR, for {Quoted(cheapest)}."
            + (cleanest[0].EmissionsKg is { } kg ? $" The least CO₂ is {Tonnes(kg)} t, for {Quoted(cleanest)}." : "")
            + (mostHelpful[0].Deployment is { } index
                ? $" The highest deployment index is {Signed(index.Year.Mean)}, for {Quoted(mostHelpful)}."
                : "");

        string Quoted(OperatedCase[] best) => best.Length > 1 && best.Length == cases.Count
            ? "all cases alike"
            : string.Join(" and ", best.Select(each => $"'{each.Concept.Name}' under '{each.Tariff.Name}'"));
    }

    private IEnumerable<string?> Notices()
    {
        yield return SolverWording.Notice(Quality, "a window's schedule");
        if (study.Emissions is { CreditsFeedIn: false } && cases.Any(each => each.Kwh(at => at.ExportKw) > 0))
        {
            yield return "Feed-in earns no CO₂ credit, so the gas burnt for it counts in full. See emissions.credit_feed_in.";
        }

        if (cases.Max(each => each.Deployment?.Year.UndefinedSteps) is > 0 and { } steps)
        {
            yield return $"In up to {Count(steps, "step")} there is exchange at zero residual load. The index counts them as 0.";
        }

        if (cases.Count > MostSchedulesDrawn)
        {
            yield return $"Only the first {MostSchedulesDrawn} schedules are drawn; schedule.csv has all.";
        }
    }

    private IEnumerable<ReportSection> Comparisons()
    {
        if (study.ResidualLoadKw is not null)
        {
            yield return new ReportSection(
                "Deployment index",
                "Positive where the exchange with the grid relieves the residual load, negative where it adds to it. Each period "
                + "is scaled by its own extremes, so the whole is not the mean of the seasons.",
                Bars(
                    "Index (%)",
                    [.. Seasons.Select(period => Bar(period.Name, each => 100 * period.Of(each.Deployment!).Mean))]),
                new ReportTable(
                    ["Case", .. Seasons.Select(period => period.Name)],
                    [.. cases.Select(each =>
                        Seasons.Select(period => Signed(period.Of(each.Deployment!).Mean)).Prepend(Name(each)).ToArray())]));
        }

        yield return new ReportSection(
            "Cost and energy",
            "Purchases of gas and electricity, less what feed-in earns, over the period. The table's energies are in MWh.",
            Bars(
                "Cost (EUR)",
                Bar("Total", each => each.Cost),
                Bar("Gas", each => each.GasCost),
                Bar("Import", each => each.ImportCost),
                Bar("Feed-in", each => -each.ExportRevenue)),
            new ReportTable(
                ["Case", "Cost (EUR)", "Import", "Feed-in", "Gas", "Boiler heat", "Rejected heat", "CHP starts"],
                [.. cases.Select(each => new[]
                {
                    Name(each),
                    Whole(each.Cost),
                    Fixed(each.Kwh(at => at.ImportKw) / 1000, "#,0.0"),
                    Fixed(each.Kwh(at => at.ExportKw) / 1000, "#,0.0"),
                    Fixed(each.Kwh(at => at.GasKw) / 1000, "#,0.0"),
                    Fixed(each.Kwh(at => at.BoilerKw) / 1000, "#,0.0"),
                    Fixed(each.Kwh(at => at.RejectedHeatKw) / 1000, "#,0.0"),
                    Whole(each.ChpStarts),
                })]));
        if (study.Emissions is { } factors)
        {
            yield return new ReportSection(
                "Emissions",
                $"Of gas and imported electricity, {(factors.CreditsFeedIn ? "less a" : "with no")} credit for feed-in.",
                Bars("CO₂ (t)", Bar("CO₂", each => each.EmissionsKg / 1000)));
        }

        static (string, Func<OperatedCase, double?>) Bar(string name, Func<OperatedCase, double?> value) => (name, value);
    }

    private Chart Bars(string yTitle, params (string Name, Func<OperatedCase, double?> Value)[] series)
    {
        var chart = new Chart("", yTitle);
        foreach ((int index, (string name, Func<OperatedCase, double?> value)) in series.Index())
        {
            chart.Bars(name, cases.Select(Name), cases.Select(value), Palette.At(index));
        }

        return chart;
    }

    private IEnumerable<ReportSection> SectionsOf(OperatedCase operated)
    {
        yield return Schedule(operated);
        if (operated.Deployment is { } deployment)
        {
            yield return DeploymentDay.Section($"One day: {Name(operated)}", study.Time, deployment.Year, study.ExampleDay);
        }
    }

    private ReportSection Schedule(OperatedCase operated)
    {
        var axis = new TimeAxis(study.Time);
        var periods = Periods.Of(study.Time);
        string[] edges = axis.Times(periods.Edges);
        return new ReportSection(
            $"Schedule: {Name(operated)}",
            $"The draw from the grid is negative for feed-in. {periods.Caption}",
            axis.NewChart("Power (kW)", heightRem: 18)
                .Stairs("CHP power", edges, Means(step => operated.Steps[step].ChpKw), Palette.SkyBlue, filled: true)
                .Stairs("Heat demand", edges, Means(step => study.HeatKw[step]), Palette.Vermilion)
                .Stairs("Boiler heat", edges, Means(step => operated.Steps[step].BoilerKw), Palette.Orange)
                .Stairs("Draw", edges, Means(step => operated.Steps[step].DrawKw), Palette.Ink));

        IEnumerable<double?> Means(Func<int, double> kw) => periods.Means(Enumerable.Range(0, study.Time.Count).Select(kw));
    }
}
