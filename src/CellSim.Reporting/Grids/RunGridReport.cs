using CellSim.Core.Grid.Operation;
using CellSim.Core.Grid.Topology;
using CellSim.Core.Indicators;
using CellSim.Core.Simulation;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Grids;

/// <summary>The grid's part of a run's report. It takes the steps as they stream by.</summary>
internal sealed class RunGridReport(PortfolioSpec spec)
{
    private const int MostGridsDrawn = 4;
    private const int MostElementsListed = 10;

    private readonly Curves _actual = new();
    private readonly Curves _baseline = new();

    public static string Answer(GridIndicators grid) =>
        (grid.ActualViolationSteps == 0
            ? "The grid kept its limits in every step"
            : $"The grid exceeded a limit in {Count(grid.ActualViolationSteps, "step")}")
        + $", and its highest loading was {Loading(grid.Actual.MaxLoading)}.";

    public static IReadOnlyList<KeyFigure> Figures(GridIndicators grid, double dimmedKwh) =>
    [
        new("Grid violations", Count(grid.ActualViolationSteps, "step"),
            "in which a limit was exceeded" + (dimmedKwh > 0 ? $", although dimming put off {Energy(dimmedKwh)}" : "")),
        new("Caused violations", Count(grid.CausedViolationSteps, "step"),
            $"past a grid limit: {grid.DispatchViolationSteps:N0} by dispatch and {grid.ReboundViolationSteps:N0} by rebound; "
            + $"the baseline itself has {grid.BaselineViolationSteps:N0}"
            + (grid.WorsenedViolationSteps > 0 ? $", of which {grid.WorsenedViolationSteps:N0} were made worse" : "")),
        new("Withheld for the grid", Energy(grid.WithheldKwh), "that the homes could have served"),
        new("Highest loading", Loading(grid.Actual.MaxLoading),
            $"of a rated current, with voltages of {grid.Actual.MinVoltagePu:0.000} to {grid.Actual.MaxVoltagePu:0.000} pu "
            + "(times the rated voltage)"
            + (grid.Actual.MaxUnbalance > 0 ? $" and an unbalance of up to {100 * grid.Actual.MaxUnbalance:0.00} %" : "")),
    ];

    public void Add(GridStep step)
    {
        _actual.Add(step.Actual);
        _baseline.Add(step.Baseline);
    }

    public IEnumerable<ReportSection> Sections(GridElement[] elements)
    {
        IGrouping<string, GridElement>[] worstFirst = [.. elements.GroupBy(element => element.District)
            .OrderByDescending(grid => grid.Sum(element => element.Counts.CausedViolationSteps + element.Counts.BindingSteps))
            .ThenByDescending(grid => grid.Max(element => element.Actual.MaxLoading))];
        int nodes = 0;
        foreach ((int rank, GridElement any) in worstFirst.Take(MostGridsDrawn).Select(grid => grid.First()).Index())
        {
            GridNetwork network = any.Grid.Grid.Network;
            nodes += Math.Max(network.Nodes.Count, network.Branches.Count);
            if (rank > 0 && nodes > FeederDrawing.MostNodes)
            {
                break;
            }

            var drawing = new FeederDrawing(network, any.Totals.Actual);
            yield return new ReportSection(
                $"The grid of {any.Owner}",
                $"Each element at its worst in the run, with the limits {(any.Grid.Enforced ? "enforced" : "only monitored")}. "
                + (rank == 0 ? drawing.Explanation : "")
                + (rank == 0 && worstFirst.Length > 1 ? $" This is the most strained of {worstFirst.Length:N0} grids." : ""),
                drawing.Draw());
        }

        yield return Binding(elements);
        yield return new ReportSection(
            "Loading: duration curve",
            "The highest loading of any line or transformer in each step, sorted. The baseline is the same homes without "
            + "requests or dimming.",
            Duration(
                "Highest loading (%)",
                ("In this run", _actual.Loading, true, Palette.Vermilion),
                ("Baseline", _baseline.Loading, true, Palette.Ink)));
        yield return new ReportSection(
            "Voltage: duration curves",
            "The highest and the lowest voltage at any node in each step, sorted from the extreme.",
            Duration(
                "Voltage (pu)",
                ("Highest, in this run", _actual.High, true, Palette.Vermilion),
                ("Highest, baseline", _baseline.High, true, Palette.Orange),
                ("Lowest, in this run", _actual.Low, false, Palette.Blue),
                ("Lowest, baseline", _baseline.Low, false, Palette.SkyBlue)));
    }

    private static ReportSection Binding(GridElement[] elements)
    {
        IReadOnlyList<string>[] rows = [.. GridElement.MostBinding(elements).Take(MostElementsListed).Select(element => new[]
        {
            $"{element.Owner}: {element.Name}",
            $"{element.Counts.BindingSteps:N0}",
            $"{element.Counts.CausedViolationSteps:N0}",
            $"{element.Counts.BaselineViolationSteps:N0}",
            element.IsNode
                ? $"{element.Actual.MinVoltagePu:0.000} to {element.Actual.MaxVoltagePu:0.000} pu"
                : Loading(element.Actual.MaxLoading),
        })];
        const string Heading = "The elements that bind most";
        return rows.Length == 0
            ? new ReportSection(Heading, "No limit was violated or held back a dispatch.")
            : new ReportSection(
                Heading,
                "An element binds in a step when its limit cuts or moves the dispatch. A violation is caused when the baseline "
                + "does not have it. The baseline is never dimmed, so the run may have fewer violations than it. "
                + "grid-elements.csv lists all elements.",
                Table: new ReportTable(
                    ["Element", "Binding steps", "Caused violations", "Baseline violations", "Extreme"], rows));
    }

    private Chart Duration(string yTitle, params (string Name, DurationCurve Curve, bool HighestFirst, string Colour)[] curves) =>
        curves.Aggregate(new Chart("Time at or beyond this level (h)", yTitle), (chart, each) => chart.Line(
            each.Name,
            each.Curve.Points(spec.Time.StepHours, each.HighestFirst).Select(point => (point.Hours, (double?)point.Level)),
            each.Colour));

    private sealed class Curves
    {
        public DurationCurve Loading { get; } = new(0.25);

        public DurationCurve Low { get; } = new(0.00025);

        public DurationCurve High { get; } = new(0.00025);

        public void Add(GridExtremes extremes)
        {
            Loading.Add(100 * extremes.MaxLoading);
            Low.Add(extremes.MinVoltagePu);
            High.Add(extremes.MaxVoltagePu);
        }
    }
}
