using System.Text.Json.Nodes;
using CellSim.Core.Indicators;
using CellSim.Core.Markets;
using CellSim.Core.Simulation;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Runs;

/// <summary>The market's part of a run's report, and of what the terminal shows.</summary>
internal sealed class MarketReport(RunTotals run, MarketTotals totals)
{
    public const string Terms = "The pool bids power for blocks of time, and is called for a share of it. A block is kept if the "
        + "whole bid was available in each of its steps, and each call was met. Charge management buys and sells energy ahead, "
        + "to keep the stores from running empty or full.";

    /// <summary>For every result that gives a market's money under a forecast error.</summary>
    public const string ForecastCaveat = "Under a forecast error, the homes' costs count against devices that ignore the error. "
        + "So the net income includes what the homes gain or lose by balancing it, which a run with bids of 0 shows alone.";

    private const int MostPoints = 2500;
    private const int HomesAtEachEnd = 5;

    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["capacity"] = "Paid for the bids, less what was missing.",
        ["energy"] = "Paid for the calls that were served.",
        ["trade"] = "Energy that charge management sold, less what it bought.",
        ["imbalance"] = "Deviations from the schedule that nobody called for.",
        ["penalty"] = "For the part of a bid that was missing.",
        ["supply"] = "Settles all delivered energy with the homes' supplier, so that it does not count twice.",
        ["bills"] = "Makes up for the change in the homes' bills.",
        ["wear"] = "Makes up for the extra cycles of batteries and cars.",
    };

    private Books Books => totals.Books;

    public string Answer => totals.BlocksKept is null
        ? $"The pool made no bid, and came to a net of {Money(Books.Net)}."
        : $"With mean bids of {Power(totals.MeanBids.UpKw)} up and {Power(totals.MeanBids.DownKw)} down, the pool kept "
            + $"{Percent(totals.BlocksKept)} of its {Count(totals.BlocksWithBid, "block")}. It "
            + $"{(Books.Net < 0 ? "lost" : "earned")} {Money(Math.Abs(Books.Net))} once the homes are made whole for their bills "
            + $"and wear, and traded {Energy(totals.TradedKwh)} to manage its charge.";

    public IReadOnlyList<KeyFigure> Figures =>
    [
        new("Blocks kept", Percent(totals.BlocksKept), $"of {Count(totals.BlocksWithBid, "block")} with a bid"),
        new("Net income", Money(Books.Net), "after the homes' bills and wear"),
        new("From the market", Money(Books.Net - Books.Bills - Books.Wear), $"with {Money(Books.Capacity)} for capacity"),
        new("Homes' costs", Money(-Books.Bills - Books.Wear), "in bills and wear, against the baseline"),
        new("Called", Energy(totals.ActivatedKwh), "up and down together"),
        new("Traded", Energy(totals.TradedKwh), $"by the charge management {totals.Market.Restore}"),
    ];

    /// <summary>Where the figures are not what the scenario asked for, or what they seem.</summary>
    public IEnumerable<string> Warnings()
    {
        if (totals.Market.AutoBids is { Kept: var target } && totals.BlocksKept < target - 1e-9)
        {
            yield return $"The automatic bids kept {Percent(totals.BlocksKept)} of the blocks, and so missed their target of "
                + $"{100 * target:0.###} %. 'cellsim capacity' finds a constant bid that holds.";
        }

        if (run.Spec.Rules.Stress.Forecast.AffectsMeter)
        {
            yield return ForecastCaveat;
        }
    }

    public IEnumerable<ReportSection> Sections(TimeAxis axis) => [Availability(axis), LostBlocks(), Waterfall(), Homes()];

    private ReportSection Availability(TimeAxis axis)
    {
        BlockResult[][] groups = [.. totals.Blocks.Chunk((totals.Blocks.Count + MostPoints - 1) / MostPoints)];
        IReadOnlyList<string> edges =
            axis.Times([.. groups.Select(group => totals.Market.Blocks.FirstStep(group[0].Index)), run.Spec.Time.Count]);
        IEnumerable<double?> Each(Func<BlockResult[], double> value) => groups.Select(group => (double?)value(group));
        return new ReportSection(
            "Bids against available power",
            "The least power that the pool could have given on top of its schedule, in each "
            + (groups[0].Length == 1 ? "block" : $"run of {groups[0].Length} blocks")
            + ". A block is lost where that line falls inside the bid.",
            axis.NewChart("Power (kW)")
                .Stairs("Bid up", edges, Each(group => group.Max(block => block.Bids.UpKw)), Palette.SkyBlue, true)
                .Stairs("Available up", edges, Each(group => group.Min(block => block.LeastUpKw)), Palette.Blue)
                .Stairs("Bid down", edges, Each(group => -group.Max(block => block.Bids.DownKw)), Palette.Orange, true)
                .Stairs("Available down", edges, Each(group => group.Max(block => block.LeastDownKw)), Palette.Vermilion));
    }

    private ReportSection LostBlocks()
    {
        string[] Row(string name, Func<BlockResult, bool> counts, string meaning) =>
            [name, $"{totals.Blocks.Count(counts):N0}", meaning];
        return new ReportSection(
            "Blocks kept, and why others were lost",
            "A lost block may have several reasons. blocks.csv lists every block.",
            Table: new ReportTable(
                ["Blocks", "Number", "Meaning"],
                [
                    Row("Kept", block => block.IsKept == true, "The whole bid was available throughout, and every call was met."),
                    Row("Lost", block => block.IsKept == false, "For one of the three reasons below."),
                    Row("Up missing", block => block.Lapses.HasFlag(Lapses.UpMissing), "Too little charge or power to go up."),
                    Row("Down missing", block =>
                        block.Lapses.HasFlag(Lapses.DownMissing), "Too little room or power to go down."),
                    Row(
                        "Call missed",
                        block => block.Lapses.HasFlag(Lapses.ActivationMissed),
                        $"The meters were off a call by more than {100 * run.Spec.Tolerance:0.##} % of the bid."),
                    Row("Without a bid", block => block.IsKept is null, "These do not count."),
                ],
                EndsInProse: true));
    }

    private ReportSection Waterfall()
    {
        static JsonObject Coloured(string colour) => new() { ["marker"] = new JsonObject { ["color"] = colour } };
        var chart = new Chart("", "Money (EUR)");
        chart.Layout["showlegend"] = false;
        chart.Layout["barmode"] = "overlay";
        chart.Layout["xaxis"]?["type"] = "category";
        double sumEur = 0;
        foreach ((string name, double eur) in Books.Lines.Append(("net", Books.Net)))
        {
            JsonObject bar = Coloured(name == "net" ? Palette.Ink : eur < 0 ? Palette.Vermilion : Palette.Blue);
            (bar["type"], bar["x"], bar["y"]) = ("bar", Chart.Labels([Capital(name)]), Chart.Numbers([eur]));
            (bar["base"], bar["hovertemplate"]) = (Chart.Numbers([name == "net" ? 0 : sumEur]), $"{Money(eur)}<extra></extra>");
            chart.Add(bar);
            sumEur += eur;
        }

        return new ReportSection(
            "The books",
            "Each line is positive for the pool, and starts where the one before ends. The pool takes all prices as given.",
            chart,
            new ReportTable(
                ["Line", "Amount", "Meaning"],
                [
                    .. Books.Lines.Select(line => new[] { Capital(line.Name), Money(line.Eur), Meanings[line.Name] }),
                    ["Net", Money(Books.Net), "What is left for the pool and the homes to share."],
                ],
                EndsInProse: true));
    }

    private ReportSection Homes()
    {
        double hours = run.Spec.Time.StepHours;
        (string Name, HouseholdTotals Totals)[] homes = [.. run.Spec.ResultNames()
            .Zip(run.Districts.SelectMany(district => district.Households))
            .Where(home => home.Second.DispatchedUpKwh - home.Second.DispatchedDownKwh > 0)
            .OrderByDescending(home => home.Second.BreakEvenEur(hours))];
        return new ReportSection(
            "What each home gave, and must be paid",
            "A home breaks even when it is paid the change in its bill and the wear of its stores. "
            + (homes.Length > 2 * HomesAtEachEnd
                ? $"Listed are the first and last {HomesAtEachEnd} of {homes.Length:N0} homes. " : "")
            + "households.csv has all.",
            Table: new ReportTable(
                ["Home", "To break even", "Change in bill", "Wear", "Delivered up", "Delivered down"],
                [.. homes.Where((_, rank) => rank < HomesAtEachEnd || rank >= homes.Length - HomesAtEachEnd).Select(home => new[]
                {
                    home.Name,
                    Money(home.Totals.BreakEvenEur(hours)),
                    Money(home.Totals.BillChangeEur),
                    Money(home.Totals.WearEur(hours)),
                    Energy(home.Totals.DeliveredUpKwh),
                    Energy(home.Totals.DeliveredDownKwh),
                })]));
    }
}
