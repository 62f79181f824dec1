using CellSim.Core.Assessment;
using CellSim.Core.Flexibility;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Assessment;

/// <summary>The content of the report on one step.</summary>
internal sealed class StepPotentialReport(AssessmentScope scope, StepPotential potential, IReadOnlyList<Composition> compositions)
{
    private const int MostLines = 7;
    private const int MostDevices = 3;

    private readonly double _hours = scope.Time.StepHours;

    public ReportPage Page()
    {
        Offer all = potential.All.Offer;
        string step = $"{scope.Time.Step.TotalMinutes} min", horizon = $"{_hours * all.Steps:0.##} h";
        return new ReportPage(
            $"Flexibility potential of {scope.Provenance.Name}",
            $"{scope.Homes}, in the step from {scope.Stamp(potential.Step)}; {scope.Settings}",
            string.Concat(compositions.Select(each => each.Steps == 0
                ? $"{Power(each.PowerKw)} is beyond the offer. "
                : $"{Power(each.PowerKw)} can be held for {_hours * each.Steps:0.##} h. "))
            + $"Together the homes can hold {Power(all.UpKw[0])} up or {Power(all.DownKw[0])} down for {step}, and "
            + $"{Power(all.UpKw[^1])} up or {Power(all.DownKw[^1])} down for {horizon}, and still keep to their schedules.",
            [.. scope.Notices, .. Notices()],
            [
                new("Up", Power(all.UpKw[0]), $"for {step}; {Power(all.UpKw[^1])} for {horizon}"),
                new("Down", Power(all.DownKw[0]), $"for {step}; {Power(all.DownKw[^1])} for {horizon}"),
                .. compositions.Select(each => new KeyFigure(
                    $"Holding {Power(each.PowerKw)}",
                    $"{_hours * each.Steps:0.##} h",
                    each.Steps == 0 ? "as it is beyond the offer" : "in the best composition")),
            ],
            [
                Potential(potential.All),
                .. Compared(ProviderLevel.District),
                .. Compared(ProviderLevel.Household),
                .. Composed(),
                .. At(ProviderLevel.Device).Where(each => each.Projected.Count > 0).Take(MostDevices).SelectMany(Device),
            ])
        {
            InputWarnings = scope.Provenance.Warnings,
            Terms = $"{Glossary.UpAndDown} {Glossary.Offer}",
        };
    }

    private IEnumerable<string> Notices()
    {
        if (potential.All.DevicesInGap > 0)
        {
            yield return $"For lack of data in this step, nothing is offered by {Count(potential.All.DevicesInGap, "device")}.";
        }

        if (potential.Providers.Count(
            each => each.Projected.Count > 0 && each.Projected.Count < each.Offer.Steps) is > 0 and var cut)
        {
            yield return $"A gap ends the horizon of {Count(cut, "device")} early. Nothing is offered beyond it.";
        }
    }

    private ProviderCurves[] At(ProviderLevel level) => [.. potential.Providers.Where(each => each.Provider.Level == level)];

    private ReportSection Potential(ProviderCurves curves) => new(
        $"Potential curve: {curves.Provider.Name}",
        "For how long each power can be held: down on the left, up on the right. The references are the stores without a "
        + "schedule, with all of their capacity at hand, or half.",
        NewCurveChart()
            .Line("Potential", Outline(curves.Offer), Palette.Green)
            .Line("Reference 100 %", Outline(curves.Reference.Full), Palette.Ink, dash: "dash")
            .Line("Reference 50 %", Outline(curves.Reference.Half), Palette.Blue, dash: "dashdot"));

    private IEnumerable<ReportSection> Compared(ProviderLevel level)
    {
        ProviderCurves[] all = At(level);
        if (all.Length > 1)
        {
            yield return new ReportSection(
                $"By {AssessmentScope.Word(level)}",
                "At each duration, their powers add up to the curve of all."
                + (all.Length > MostLines ? $" These are the first {MostLines} of {all.Length:N0}; the CSV files have all." : ""),
                all.Take(MostLines).Index().Aggregate(
                    NewCurveChart(),
                    (chart, each) => chart.Line(each.Item.Provider.Name, Outline(each.Item.Offer), Palette.At(each.Index))));
        }
    }

    private IEnumerable<ReportSection> Composed() => compositions.Select(whole => new ReportSection(
        $"Best composition of {Power(whole.PowerKw)}",
        (whole.Steps == 0
            ? "This is beyond the offer, so each device gives all that it can for one step."
            : $"No split can be held for longer than this one: {_hours * whole.Steps:0.##} h.")
        + $" The table has the largest parts, up to {AssessmentScope.MostShown}, and composition.csv has all.",
        Table: new ReportTable(
            ["Device", "Power", "Share"],
            [.. whole.Parts
                .Where(part => part.Provider.Level == ProviderLevel.Device && part.Kw != 0)
                .OrderByDescending(part => Math.Abs(part.Kw))
                .Take(AssessmentScope.MostShown)
                .Select(part =>
                    new[] { part.Provider.Name, Power(part.Kw), Percent(Math.Round(part.Kw / whole.PowerKw, 9)) })])));

    private IEnumerable<ReportSection> Device(ProviderCurves device)
    {
        var axis = new TimeAxis(scope.Time, potential.Step);
        string[] edges = axis.Times(Enumerable.Range(potential.Step, device.Projected.Count + 1));
        IEnumerable<double?> Each(Func<ProjectedStep, double> value) => device.Projected.Select(step => (double?)value(step));
        Chart energy = axis.NewChart("Stored energy (kWh)");
        void Add(string name, Func<ProjectedStep, double> kwh, string colour, string? dash = null) =>
            axis.AddSeries(energy, name, device.Projected.Select(kwh), colour, potential.Step + 1, dash);
        Add("Schedule", step => step.StoredKwh, Palette.Blue);
        Add("Lower boundary", step => step.StoredKwh - step.SpareKwh, Palette.Vermilion, "dot");
        Add("Upper boundary", step => step.StoredKwh + step.RoomKwh, Palette.Orange, "dot");
        return
        [
            Potential(device),
            new($"Power boundaries: {device.Provider.Name}",
                "Up lowers its draw, and down raises it. Any reserve is taken off.",
                axis.NewChart("Draw (kW)")
                    .Stairs("Schedule", edges, Each(step => step.PowerKw), Palette.Blue)
                    .Stairs("Lower boundary", edges, Each(step => step.PowerKw - step.UpKw), Palette.Vermilion)
                    .Stairs("Upper boundary", edges, Each(step => step.PowerKw + step.DownKw), Palette.Orange)),
            new($"Energy boundaries: {device.Provider.Name}",
                "Between them, the store can still follow its schedule to the end of the horizon. A heat storage counts heat.",
                energy),
        ];
    }

    private static Chart NewCurveChart()
    {
        var chart = new Chart("Flexibility power (kW)", "Duration (h)");
        chart.Layout["hovermode"] = "closest";
        return chart;
    }

    /// <summary>The staircase of duration against power, from the largest down to the largest up.</summary>
    private IEnumerable<(double, double?)> Outline(Offer offer)
    {
        IEnumerable<(double, double?)> Side(double[] curveKw) =>
            curveKw.SelectMany((kw, entry) => new (double, double?)[] { (kw, _hours * entry), (kw, _hours * (entry + 1)) });
        return [.. Side(offer.DownKw.ToArray()), .. Side(offer.UpKw.ToArray()).Reverse()];
    }
}
