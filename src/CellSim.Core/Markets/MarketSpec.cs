using CellSim.Core.Tariffs;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Markets;

/// <summary>A price for each direction.</summary>
internal readonly record struct UpAndDownPrice(Price Up, Price Down);

/// <summary>What the pool offers in a step, without sign. A bid holds for its whole block.</summary>
internal readonly record struct Bids(double UpKw, double DownKw)
{
    public bool IsAny => UpKw > 0 || DownKw > 0;

    /// <summary>The prefix goes before both names, where they stand among others.</summary>
    public static Bids Layout(Archive to, Bids bids, string prefix = "") =>
        new(to.Number(prefix + "up_kw", bids.UpKw), to.Number(prefix + "down_kw", bids.DownKw));
}

/// <summary>How the pool chooses its own bids.</summary>
/// <param name="Kept">The share of the blocks with a bid that it aims to keep.</param>
/// <param name="LotKw">Every bid is a whole number of these.</param>
/// <param name="GateClosure">On the day before, by the local clock.</param>
internal sealed record AutoBidSpec(double Kept, double LotKw, LocalTime GateClosure);

/// <summary>
/// A balancing market. The pool sells capacity for blocks, is called by a signal, and is measured against a schedule that it
/// declares a lead time ahead. All prices are in euros per kWh, or per kW and hour, and are paid to the pool.
/// </summary>
/// <param name="Blocks">The periods that a bid holds for.</param>
/// <param name="SignalKw">Positive calls up.</param>
/// <param name="FromKw">A smaller signal calls nothing.</param>
/// <param name="FullKw">From this signal on, the whole bid is called.</param>
internal sealed record MarketSpec(Blocks Blocks, Profile SignalKw, double FromKw, double FullKw)
{
    /// <summary>One per block. Empty if the pool bids by itself.</summary>
    public IReadOnlyList<Bids> GivenBids { get; init; } = [];

    /// <summary>Null if the bids are given.</summary>
    public AutoBidSpec? AutoBids { get; init; }

    /// <summary>The name of the charge management.</summary>
    public string Restore { get; init; } = "band";

    public int LeadSteps { get; init; }

    /// <summary>For so long the pool wants to be able to serve its whole bids.</summary>
    public double HoldHours { get; init; } = 1;

    public UpAndDownPrice Capacity { get; init; }

    public UpAndDownPrice Energy { get; init; }

    public Price Trade { get; init; }

    public Price Imbalance { get; init; }

    /// <summary>Paid by the pool, for capacity that is missing.</summary>
    public Price Penalty { get; init; }

    /// <summary>The share of the bid that is called in a step: positive for up.</summary>
    public double CalledShare(int step) =>
        Math.Sign(SignalKw[step]) * Math.Clamp((Math.Abs(SignalKw[step]) - FromKw) / (FullKw - FromKw), 0, 1);

    /// <summary>The same market with one bid in all blocks.</summary>
    public MarketSpec Bidding(Bids bids) => this with { GivenBids = [.. Enumerable.Repeat(bids, Blocks.Count)], AutoBids = null };
}
