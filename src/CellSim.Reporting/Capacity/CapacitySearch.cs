using CellSim.Core.Indicators;
using CellSim.Core.Markets;
using CellSim.Core.Simulation;
using NodaTime;

namespace CellSim.Reporting.Capacity;

/// <summary>Which directions a pool bids in.</summary>
internal enum BidSide
{
    Both,
    Up,
    Down,
}

/// <summary>A whole run with one bid in all blocks.</summary>
/// <param name="Kw">The bid, without sign.</param>
/// <param name="Blocks">What came of it in each.</param>
/// <param name="Figures">The numbers of its summary.json.</param>
internal sealed record BidTrial(double Kw, IReadOnlyList<BlockResult> Blocks, IReadOnlyDictionary<string, double?> Figures)
{
    public double? BlocksKept => Figures["blocks_kept"];

    public double? TradedKwh => Figures["traded_kwh"];

    public double NetEur => Figures["net_eur"] ?? double.NaN;

    public KeptShare KeptIn(Func<int, bool> isCounted) => KeptShare.Of(Blocks.Where(block => isCounted(block.Index)));
}

/// <summary>
/// Looks for the largest bid that a pool keeps in a share of the blocks. That share need not fall as the bid rises, so it first
/// tries bids over the whole range, and then narrows down above the largest that held. It judges every other week only. The weeks
/// between them check the answer.
/// </summary>
/// <param name="spec">With a market.</param>
/// <param name="side">The directions to bid in.</param>
/// <param name="target">The share of blocks to keep.</param>
internal sealed class CapacitySearch(PortfolioSpec spec, BidSide side, double target)
{
    private const int FirstTrials = 7;

    /// <summary>A shorter run takes turns by days.</summary>
    private const int LeastDaysForWeeks = 56;

    private readonly List<BidTrial> _trials = [];
    private readonly Blocks _blocks = spec.Market?.Blocks ?? throw new ArgumentException("It has no market.", nameof(spec));

    /// <summary>Both bids together can't exceed the range between the devices' least and greatest power.</summary>
    private readonly double _largestKw = (side == BidSide.Both ? 0.5 : 1)
        * spec.Households.SelectMany(home => home.Devices).Sum(device => device.Box.MaxKw - device.Box.MinKw);

    /// <summary>At most so many runs are needed if the check holds.</summary>
    public static int UsualTrials => FirstTrials + 5;

    public BidSide Side => side;

    /// <summary>By rising bid.</summary>
    public IEnumerable<BidTrial> Trials => _trials.OrderBy(trial => trial.Kw);

    /// <summary>Every bid is a multiple of this: 1, 2 or 5 times a power of ten, and at most 1 % of the range.</summary>
    public double ResolutionKw => _largestKw <= 0 ? 1 : RoundDown(_largestKw / 100);

    /// <summary>The dates on which the run has a block.</summary>
    public int Days => Period.DaysBetween(_blocks.Date(0), _blocks.Date(_blocks.Count - 1)) + 1;

    public int DaysPerTurn => Days >= LeastDaysForWeeks ? 7 : 1;

    /// <summary>The largest bid that held in the blocks of the search; null if none did.</summary>
    public BidTrial? Found => Trials.LastOrDefault(trial => trial.KeptIn(IsSearched).Reaches(target));

    /// <summary>The largest bid that held in the blocks of the check too. Usually it is <see cref="Found"/>.</summary>
    public BidTrial? Answer => Held.LastOrDefault();

    /// <summary>The bids that held in both the search and the check, by rising size.</summary>
    public IEnumerable<BidTrial> Held =>
        Trials.Where(trial => trial.KeptIn(IsSearched).Reaches(target) && trial.KeptIn(IsChecked).Reaches(target));

    public Bids BidsOf(double kw) => new(side == BidSide.Down ? 0 : kw, side == BidSide.Up ? 0 : kw);

    public bool IsSearched(int block) => Period.DaysBetween(_blocks.Date(0), _blocks.Date(block)) / DaysPerTurn % 2 == 0;

    public bool IsChecked(int block) => !IsSearched(block);

    public void Add(BidTrial trial) => _trials.Add(trial);

    /// <summary>The bids to run next, which don't depend on each other. None once the search is done.</summary>
    public double[] NextBidsKw() => _trials.Count == 0
        ? [.. Enumerable.Range(1, FirstTrials).Select(part => Rounded(_largestKw * part / FirstTrials)).Where(
            kw => kw > 0).Distinct()]
        : Above(Found) is [_] next ? next : Above(Answer);

    private static double RoundDown(double kw)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(kw)));
        return decade * (kw >= 5 * decade ? 5 : kw >= 2 * decade ? 2 : 1);
    }

    /// <summary>The bid halfway to the next larger one that was tried, unless they are neighbours.</summary>
    private double[] Above(BidTrial? held)
    {
        double heldKw = held?.Kw ?? 0;
        double nextKw = Trials.FirstOrDefault(trial => trial.Kw > heldKw)?.Kw ?? heldKw;
        return nextKw - heldKw > 1.5 * ResolutionKw ? [Rounded((heldKw + nextKw) / 2)] : [];
    }

    private double Rounded(double kw) => Math.Round(Math.Round(kw / ResolutionKw) * ResolutionKw, 9);
}
