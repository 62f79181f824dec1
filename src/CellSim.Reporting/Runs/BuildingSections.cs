using CellSim.Core.Devices;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Results;
using CellSim.Core.Simulation;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Runs;

/// <summary>The report's sections on comfort, and on how long the homes can stay off.</summary>
internal static class BuildingSections
{
    /// <summary>Nothing if the run has no building.</summary>
    public static IEnumerable<ReportSection> All(RunTotals run) =>
        run.Indoor is { } indoor ? [Comfort(run, indoor), OffTimes(run.Spec)] : [];

    /// <summary>Null if the run has no building. The highest temperature is left out, as the summer sun sets it.</summary>
    public static string? Answer(RunTotals run) => run.Indoor is { } indoor
        ? $"No room fell below {indoor.MinC:0.0} °C, against {indoor.BaselineMinC:0.0} °C in the baseline."
        : null;

    private static ReportSection Comfort(RunTotals run, IndoorExtremes all)
    {
        IndoorExtremes[] homes =
            [.. run.Districts.SelectMany(district => district.Households, (_, home) => home.Indoor).OfType<IndoorExtremes>()];
        IEnumerable<(double, double?)> Ranked(Func<IndoorExtremes, double> celsius)
        {
            double[] sorted = [.. homes.Select(celsius).Order()];
            return Enumerable.Range(0, 101).Select(percent => ((double)percent, (double?)Quantile(sorted, percent / 100.0)));
        }

        string[] PerHome(string label, StepResult result) =>
            [label, .. new[] { result, result.InBaseline ?? result }.Select(
                each => DeviceResultSection.Show(each, run.Total(each) / homes.Length))];
        return new ReportSection(
            "Comfort in the buildings",
            $"The coldest and the warmest moment of each of {Count(homes.Length, "building")}, as operative temperature. "
            + "The model has no cooling, blinds or open windows, so the sun can take a room above its band whatever the heat "
            + "pump does.",
            new Chart("Buildings, from the coldest to the warmest (%)", "Indoor temperature (°C)")
                .Line("Lowest", Ranked(home => home.MinC), Palette.Blue)
                .Line("Lowest without requests", Ranked(home => home.BaselineMinC), Palette.SkyBlue, dash: "dash")
                .Line("Highest", Ranked(home => home.MaxC), Palette.Vermilion)
                .Line("Highest without requests", Ranked(home => home.BaselineMaxC), Palette.Orange, dash: "dash"),
            new ReportTable(
                ["Figure", "In this run", "Without requests"],
                [
                    ["Lowest indoor temperature", $"{all.MinC:0.0} °C", $"{all.BaselineMinC:0.0} °C"],
                    ["Highest indoor temperature", $"{all.MaxC:0.0} °C", $"{all.BaselineMaxC:0.0} °C"],
                    PerHome("Outside the band, per building", HeatingSystemSpec.Discomfort),
                    PerHome("Below the band, per building", HeatingSystemSpec.TooCold),
                    PerHome("Hot water below its least temperature, per building", TapWaterTank.BelowLeast),
                    [
                        "Seasonal COP of all heat pumps, with their rods",
                        .. HeatPumpSpec.SeasonalCop.AndBaseline.Select(
                            each => each.Of(run.Total) is { } cop ? $"{cop:0.00}" : "–"),
                    ],
                ]));
    }

    private static ReportSection OffTimes(PortfolioSpec spec)
    {
        IGrouping<double, OffTimeRow>[] byTemperature = [.. OffTimeRow.All(spec).GroupBy(row => row.OutdoorC)];
        bool hasBuffers = byTemperature.Any(rows => rows.Any(row => row.HoursWithBuffer > row.Hours));
        (string Name, Func<OffTimeRow, double> Hours, double Share, string Colour, string Dash)[] lines =
        [
            ("Nine in ten", row => row.Hours, 0.1, Palette.SkyBlue, "dash"),
            ("Half of them", row => row.Hours, 0.5, Palette.Blue, "solid"),
            ("One in ten", row => row.Hours, 0.9, Palette.SkyBlue, "dot"),
            ("Half, with full buffers", row => row.HoursWithBuffer, 0.5, Palette.Vermilion, "solid"),
        ];
        lines = hasBuffers ? lines : lines[..^1];
        double[][] hours = Array.ConvertAll(
            lines, line => Array.ConvertAll(byTemperature, rows => Quantile([.. rows.Select(line.Hours).Order()], line.Share)));
        var chart = new Chart("Outdoor temperature (°C)", "Time off (h)");
        foreach ((int index, (string name, _, _, string colour, string dash)) in lines.Index())
        {
            chart.Line(name, byTemperature.Zip(hours[index], (rows, each) => (rows.Key, (double?)each)), colour, dash: dash);
        }

        return new ReportSection(
            "How long the homes can stay off",
            "From its set point to the lower end of its band, with the heat pump off, its internal gains and no sun. "
            + "A line gives the time that this share of the buildings lasts at least. Radiators count as cold at once, which "
            + $"shortens the time. {OffTimeRow.FileName} has each home.",
            chart,
            new ReportTable(
                ["Outdoors", .. lines.Select(line => line.Name)],
                [.. byTemperature.Select((rows, at) => (string[])
                    [$"{rows.Key:0} °C", .. hours.Select(
                        line => double.IsFinite(line[at]) ? $"{line[at]:0.0} h" : "for good")])]));
    }

    private static double Quantile(double[] sorted, double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];
}
