using System.Globalization;
using System.Text.Json.Nodes;
using CellSim.Core.Indicators;
using CellSim.Core.Time;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Deployment;

/// <summary>One way of operating a site, by its exchange with the grid.</summary>
/// <param name="Label">In reports.</param>
/// <param name="Prefix">Of its columns and keys.</param>
/// <param name="ImportKw">Per step; NaN where it is missing.</param>
internal sealed record Exchange(string Label, string Prefix, double[] ImportKw);

/// <summary>The deployment index of one or more exchanges, as a table, summary keys and parts of a report.</summary>
internal sealed class DeploymentResults
{
    public const string FileName = "deployment.csv";

    private static readonly (string Label, string Suffix)[] Periods =
        [("Whole period", ""), ("Summer", "_summer"), ("Winter", "_winter")];

    private readonly TimeGrid _time;
    private readonly Seasons _seasons;
    private readonly double[] _residualKw;
    private readonly (Exchange Exchange, DeploymentIndex[] ByPeriod)[] _indices;

    public DeploymentResults(TimeGrid time, Seasons seasons, double[] residualKw, params Exchange[] exchanges)
    {
        (_time, _seasons, _residualKw) = (time, seasons, residualKw);
        Func<int, bool>?[] periods = [null, seasons.Summer(time), seasons.Winter(time)];
        _indices = Array.ConvertAll(exchanges, exchange =>
            (exchange, Array.ConvertAll(periods, period => new DeploymentIndex(exchange.ImportKw, residualKw, period))));
    }

    /// <summary>Of the first exchange over the whole period.</summary>
    public DeploymentIndex Main => _indices[0].ByPeriod[0];

    public IReadOnlyList<KeyFigure> Figures => [.. _indices.Select(each => new KeyFigure(
        _indices.Length == 1 ? "Deployment index" : $"Deployment index, {each.Exchange.Label.ToLowerInvariant()}",
        Signed(each.ByPeriod[0].Mean),
        $"from -1 to 1; summer {Signed(each.ByPeriod[1].Mean)}, winter {Signed(each.ByPeriod[2].Mean)}"))];

    public IEnumerable<string> Notices
    {
        get
        {
            if (Main.UndefinedSteps > 0)
            {
                yield return $"In {Count(Main.UndefinedSteps, "step")} there is exchange at zero residual load. The deployment "
                    + "index is undefined there, and counts as 0.";
            }

            if (Main.MissingSteps > 0)
            {
                yield return $"The mean leaves out {Count(Main.MissingSteps, "step")} without exchange or residual load.";
            }
        }
    }

    public static string Signed(double? index) => index?.ToString("+0.000;-0.000;0", CultureInfo.InvariantCulture) ?? "–";

    public JsonObject Summary()
    {
        var keys = new JsonObject();
        foreach (((_, string prefix, _), DeploymentIndex[] byPeriod) in _indices)
        {
            foreach (((_, string suffix), DeploymentIndex index) in Periods.Zip(byPeriod))
            {
                keys[$"{prefix}fdi{suffix}"] = index.Mean;
            }

            keys[$"{prefix}fdi_undefined_steps"] = byPeriod[0].UndefinedSteps;
        }

        return keys;
    }

    public void WriteSteps(ResultFolder folder)
    {
        static Column<int> Known(string name, Func<int, double> value) =>
            new(name, step => value(step) is var number && double.IsNaN(number) ? null : number);
        using var file = new CsvFile<int>(
            folder.Create(FileName),
            [
                new("time", step => _time.Format(_time.StartOf(step))),
                Known("residual_load_kw", step => _residualKw[step]),
                Known("residual_load_factor", step => Main[step].ResidualLoadFactor),
                .. _indices.SelectMany(each => new[]
                {
                    Known($"{each.Exchange.Prefix}exchange_kw", step => each.Exchange.ImportKw[step]),
                    Known($"{each.Exchange.Prefix}exchange_factor", step => each.ByPeriod[0][step].ExchangeFactor),
                    Known($"{each.Exchange.Prefix}fdi", step => each.ByPeriod[0][step].Index),
                }),
            ]);
        for (int step = 0; step < _time.Count; step++)
        {
            file.Write(step);
        }
    }

    public ReportSection BySeason()
    {
        var chart = new Chart("", "Mean deployment index") { HeightRem = 18 };
        foreach ((int number, (Exchange exchange, DeploymentIndex[] byPeriod)) in _indices.Index())
        {
            chart.Bars(
                exchange.Label, Periods.Select(each => each.Label), byPeriod.Select(each => each.Mean), Palette.At(number));
        }

        string Month(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);
        return new ReportSection(
            "Deployment index by season",
            "Above zero, the exchange with the grid eases the residual load: feed-in when that is positive, import in a "
            + $"surplus. Summer is {Month(_seasons.FirstSummerMonth)} to {Month(_seasons.LastSummerMonth)}. Each period is "
            + "scaled by its own extremes, so the whole is not the mean of its seasons.",
            chart,
            new ReportTable(
                ["Exchange", "Period", "Index", "Steps", "Largest import", "Largest feed-in", "Largest residual load"],
                [.. _indices.SelectMany(each => Periods.Zip(each.ByPeriod, (period, index) => new[]
                {
                    each.Exchange.Label, period.Label, Signed(index.Mean), $"{index.Steps:N0}", Power(index.PeakImportKw),
                    Power(index.PeakFeedInKw), Power(index.PeakResidualLoad),
                }))]));
    }

    /// <summary>The first exchange in every step, opened on its first two days with data.</summary>
    public ReportSection ByStep()
    {
        var axis = new TimeAxis(_time);
        DeploymentStep[] steps = [.. Enumerable.Range(0, _time.Count).Select(step => Main[step])];
        Chart chart = axis.NewChart("Factor or index");
        axis.AddSeries(chart, "Exchange factor", steps.Select(step => step.ExchangeFactor), Palette.Blue);
        axis.AddSeries(chart, "Residual load factor", steps.Select(step => step.ResidualLoadFactor), Palette.Vermilion);
        axis.AddSeries(chart, "Index", steps.Select(step => step.Index), Palette.Ink);
        int first = Math.Max(0, Array.FindIndex(steps, step => !double.IsNaN(step.Index)));
        int last = Math.Min(_time.Count - 1, first + Math.Max(48, (int)(48 / _time.StepHours)));
        chart.Layout["xaxis"]!["range"] = Chart.Labels(axis.Times([first, last]));
        return new ReportSection(
            "Step by step",
            "The exchange factor is feed-in over the largest feed-in, or minus import over the largest import. The index is "
            + "that over the residual load's factor, cut to ±1. Double-click for the whole period, and drag to zoom.",
            chart);
    }

    public ReportSection ByTimeOfDay()
    {
        var cells = Enumerable.Range(0, _time.Count)
            .Where(step => !double.IsNaN(Main[step].Index))
            .ToLookup(step => _time.StartOf(step).InZone(_time.Zone) is var at ? (at.Month, at.Hour / 2) : default);
        int[] months = [.. cells.Select(cell => cell.Key.Month).Distinct()];
        IEnumerable<int> slots = Enumerable.Range(0, 12);
        return new ReportSection(
            "By month and time of day",
            "The mean of the steps' index, on the scale of the whole period.",
            new Chart("Local time", "") { HeightRem = 8 + (2 * months.Length) }.HeatMap(
                "Index",
                slots.Select(slot => $"{2 * slot}–{(2 * slot) + 2} h"),
                months.Select(CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedMonthName),
                months.Select(month => slots.Select(slot => cells[(month, slot)].Average(step => (double?)Main[step].Index)))));
    }
}
