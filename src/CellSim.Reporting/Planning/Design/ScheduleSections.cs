using System.Text.Json.Nodes;
using CellSim.Core.Planning.Design;
using CellSim.Reporting.Html;

namespace CellSim.Reporting.Planning.Design;

/// <summary>The plots of the reference schedule, with the representative days side by side.</summary>
internal sealed class ScheduleSections(DesignResult result)
{
    private readonly ScheduleRow[] _rows = ScheduleRow.Of(result.Reference);
    private readonly int _steps = result.Study.DurationsSteps[0];

    public IEnumerable<ReportSection> All()
    {
        yield return new(
            "Schedule: active power",
            "Consumption and import are positive. The dotted lines are as far as the meter can be moved for "
            + $"{result.Lasting(_steps)}.",
            Plot(
                "Power (kW)",
                ("Load", row => row.LoadKw, Palette.Purple, false),
                ("PV", row => -row.Sum(each => each.PvKw), Palette.Orange, false),
                ("Battery", row => row.Sum(each => each.BatteryKw), Palette.Green, false),
                ("Heat pump", row => row.Sum(each => each.HeatPumpKw), Palette.SkyBlue, false),
                ("Meter", row => row.DrawKw, Palette.Ink, false),
                ("Least (up)", row => row.DrawKw - row.ActiveKw(_steps).Up, Palette.Blue, true),
                ("Most (down)", row => row.DrawKw - row.ActiveKw(_steps).Down, Palette.Vermilion, true)));
        yield return new(
            "Schedule: reactive power",
            "Inductive is positive. On schedule, only load and heat pump draw reactive power; the converters add the range.",
            Plot(
                "Reactive power (kvar)",
                ("Meter", row => row.DrawKvar, Palette.Ink, false),
                ("Least (up)", row => row.DrawKvar - row.ReactiveKvar(_steps)?.Up, Palette.Blue, true),
                ("Most (down)", row => row.DrawKvar - row.ReactiveKvar(_steps)?.Down, Palette.Vermilion, true)));
        if (result.Reference.Case.Sizes.HeatPumpKw > 0)
        {
            yield return new(
                "Schedule: heat",
                "The heat storage takes or gives the difference between the two.",
                Plot(
                    "Heat (kW)",
                    ("Heat pump", row => row.HeatPumpHeatKw, Palette.SkyBlue, false),
                    ("Demand", row => row.HeatDemandKw, Palette.Ink, false)));
        }

        yield return new(
            "Schedule: stored energy",
            "At the start of each step. Every day ends as it began, so that no energy passes from one to another.",
            Plot(
                "Energy (kWh)",
                ("Battery", row => row.Sum(each => each.BatteryKwh), Palette.Green, false),
                ("Heat storage", row => row.Sum(each => each.HeatStorageKwh), Palette.Vermilion, false)));
    }

    private Chart Plot(string yTitle, params (string Name, Func<ScheduleRow, double?> Value, string Colour, bool IsLimit)[] lines)
    {
        var chart = new Chart("Representative days (24 hours each)", yTitle);
        int[] days = [.. Enumerable.Range(0, result.Days.Days.Count)];
        chart.Layout["xaxis"]!["tickvals"] = Chart.Numbers(days.Select(day => (double?)(24 * day)));
        chart.Layout["xaxis"]!["ticktext"] = Chart.Labels(days.Select(day => $"{day + 1}: {result.DateOf(day)}"));
        chart.Layout["xaxis"]!["gridcolor"] = JsonValue.Create("#bbb");
        foreach ((string name, Func<ScheduleRow, double?> value, string colour, bool isLimit) in lines)
        {
            chart.Line(
                name,
                _rows.Append(_rows[^1]).Select((row, index) => (result.Hours(index), value(row))),
                colour,
                dash: isLimit ? "dot" : "solid",
                stairs: true);
        }

        return chart;
    }
}
