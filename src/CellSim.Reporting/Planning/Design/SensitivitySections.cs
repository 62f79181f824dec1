using CellSim.Core.Planning.Design;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Planning.StudyTerms;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Planning.Design;

/// <summary>The plots of flexibility and cost at other sizes.</summary>
internal sealed class SensitivitySections(DesignResult result, SensitivityResult sensitivity)
{
    private const string FactorTitle = "Size (× the chosen size)";

    private int Steps => sensitivity.Plan.DurationSteps;

    public static Chart Boxes(string xTitle, IEnumerable<(string Label, CaseResult Result, int Steps)> cases)
    {
        return new Chart(xTitle, "Flexibility (kW)")
            .Boxes("Up", Side(range => range.Up), Palette.Blue)
            .Boxes("Down", Side(range => range.Down), Palette.Vermilion);

        IEnumerable<(string, IEnumerable<(double, int)>)> Side(Func<FlexibilityRange, double> side) => cases.Select(each =>
            (each.Label, each.Result.ActiveKw(each.Steps).Select(step => (side(step.Range), step.Weight))));
    }

    public IEnumerable<ReportSection> All()
    {
        if (sensitivity.Singles.Count > 0)
        {
            yield return new(
                "Flexibility by size",
                $"Mean up (above zero) and down (below), held for {result.Lasting(Steps)}. The other sizes stay as chosen, and "
                + "each point has a least-cost schedule of its own. A gap is a size with no schedule; sensitivity.csv says why.",
                UpAndDown(sensitivity.Singles));
            if (sensitivity.AirSourceSingles.Count > 0)
            {
                yield return new(
                    "Flexibility by size, with an air source",
                    "The same sizes with outdoor air as the heat source. A lower COP takes more electricity for the same heat, "
                    + "and so leaves more to shift. The dotted lines repeat the water source.",
                    UpAndDown(sensitivity.AirSourceSingles, sensitivity.Singles));
            }

            yield return new(
                "Investment by size",
                "The investment in the whole design, as one component grows.",
                Lines("Investment (EUR)", point => point.Costs?.Investment));
            yield return new(
                "Cost by size",
                "Total annualised cost, with no income from flexibility.",
                Lines("Cost a year (EUR)", point => point.Costs?.TotalAnnualised));
        }

        foreach (SweepResult single in sensitivity.Singles)
        {
            yield return Spread(single);
        }

        if (sensitivity.Plan.Pair is [var rows, var columns])
        {
            yield return HeatMap(rows, columns, "Up", range => range.Up);
            yield return HeatMap(rows, columns, "Down", range => -range.Down);
            yield return HeatMap(rows, columns, "Up and down", range => range.UpPlusDown);
        }

        if (sensitivity.Thresholds.Count > 0)
        {
            yield return Plateau(sensitivity.Thresholds, sensitivity.Line);
        }
    }

    private ReportSection HeatMap(Sweep rows, Sweep columns, string direction, Func<FlexibilityRange, double> kw) => new(
        $"{direction} by {rows.Label} and {columns.Label}",
        $"The mean without its sign, held for {result.Lasting(Steps)}. A blank cell has no schedule; sensitivity.csv says why.",
        new Chart(Capital(columns.Label), Capital(rows.Label)).HeatMap(
            $"{direction} (kW)",
            columns.Factors.Select(factor => Tick(columns, factor)),
            rows.Factors.Select(factor => Tick(rows, factor)),
            sensitivity.Pair.Select(row => row.Select(point => point.MeanKw(Steps) is { } mean ? kw(mean) : (double?)null))));

    /// <summary>Two lines in one colour for each sweep, and two dotted ones for each sweep that it is compared with.</summary>
    private Chart UpAndDown(IReadOnlyList<SweepResult> sweeps, params IReadOnlyList<SweepResult> compared)
    {
        var chart = new Chart(FactorTitle, "Flexibility (kW)");
        var names = new List<string>();
        Add(sweeps, "", "lines+markers", "solid");
        Add(compared, ", water source", "lines", "dot");
        return chart.PairInLegend([.. names]);

        void Add(IReadOnlyList<SweepResult> all, string suffix, string mode, string dash)
        {
            foreach ((int index, (Sweep sweep, IReadOnlyList<CaseResult> points)) in all.Index())
            {
                string name = Capital(sweep.Label) + suffix, colour = Palette.At(index);
                FlexibilityRange?[] means = [.. points.Select(point => point.MeanKw(Steps))];
                chart.Line($"{name}, up", sweep.Factors.Zip(means.Select(mean => mean?.Up)), colour, mode, dash);
                chart.Line($"{name}, down", sweep.Factors.Zip(means.Select(mean => mean?.Down)), colour, mode, dash);
                names.Add(name);
            }
        }
    }

    private string Tick(Sweep sweep, double factor) => $"× {factor}"
        + (sweep.Components is [var only] ? $" ({factor * result.Reference.Case.Sizes[only]:0.#} {only.Unit})" : "");

    private Chart Lines(string yTitle, Func<CaseResult, double?> value) => sensitivity.Singles.Index().Aggregate(
        new Chart(FactorTitle, yTitle),
        (chart, single) => chart.Line(
            Capital(single.Item.Sweep.Label),
            single.Item.Sweep.Factors.Zip(single.Item.Points.Select(value)),
            Palette.At(single.Index),
            "lines+markers"));

    private ReportSection Spread(SweepResult single)
    {
        (string Label, CaseResult Result, int Steps)[] points =
            [.. single.Sweep.Factors.Zip(single.Points, (factor, point) => (Tick(single.Sweep, factor), point, Steps))];
        return new ReportSection(
            $"Size of {single.Sweep.Label}",
            $"The spread over all steps of what can be held for {result.Lasting(Steps)}.",
            Boxes(FactorTitle, points),
            new ReportTable(
                ["Size", "Up (kW)", "Down (kW)", "Investment (EUR)", "Cost a year (EUR)"],
                [.. points.Select(point => new[]
                {
                    point.Label + (point.Result.Failure is null ? "" : ", no schedule"),
                    Fixed(point.Result.MeanKw(Steps)?.Up),
                    Fixed(point.Result.MeanKw(Steps)?.Down),
                    Whole(point.Result.Costs?.Investment),
                    Whole(point.Result.Costs?.TotalAnnualised),
                })]));
    }

    private ReportSection Plateau(IReadOnlyList<Threshold> thresholds, ThresholdLine? line)
    {
        Chart chart = new Chart("Heat storage (kWh)", "Heat pump (kW of heat)")
            .Line("Threshold", thresholds.Select(each => (each.HeatStorageKwh, each.HeatPumpKw)), Palette.Blue, "markers");
        if (line is not null)
        {
            chart.Line(
                "Regression",
                thresholds.Where(each => each.HeatPumpKw is not null).Select(each =>
                    (each.HeatStorageKwh, (double?)(line.InterceptKw + (line.SlopeKwPerKwh * each.HeatStorageKwh)))),
                Palette.Vermilion);
        }

        return new ReportSection(
            "Where a larger heat pump stops helping",
            "For each storage, the smallest heat pump tried that reaches the most flexibility, to within "
            + $"{Percent(sensitivity.Plan.PlateauTolerance)} of what that storage adds to a design without one. "
            + "It is only as fine as the sizes tried, and is left out if it is the largest of them. "
            + (line is null
                ? "Too few were found for a regression; try larger heat pumps."
                : $"The regression on {line.Points} points is {line.InterceptKw:0.00} kW {line.SlopeKwPerKwh:+ 0.00;- 0.00} × "
                    + $"storage in kWh, with an R² of {Fixed(line.RSquared)}."),
            thresholds.Any(each => each.HeatPumpKw is not null) ? chart : null);
    }
}
