namespace CellSim.Core.Markets;

/// <summary>Why a block was not kept. A block may have several of these.</summary>
[Flags]
internal enum Lapses
{
    None = 0,
    UpMissing = 1,
    DownMissing = 2,
    ActivationMissed = 4,
}

/// <summary>The pool's position on the market in one step. Powers are positive for up.</summary>
/// <param name="Bids">Those of the step's block.</param>
/// <param name="CalledShare">Of the bid, with the direction's sign.</param>
/// <param name="TradedKw">Baseline minus declared schedule: positive when sold.</param>
/// <param name="AvailableUpKw">How far the pool could have gone up from its schedule.</param>
/// <param name="AvailableDownKw">The same for down; negative if it could.</param>
internal sealed record MarketStep(Bids Bids, double CalledShare, double TradedKw, double AvailableUpKw, double AvailableDownKw)
{
    public static MarketStep Blank { get; } = new(default, 0, 0, 0, 0);

    /// <summary>What the meters showed beyond the schedule. It is set once the step is done.</summary>
    public double ProvidedKw { get; init; }

    public double ActivationKw => CalledShare * CalledBidKw;

    /// <summary>The part of what was provided toward the activation, at most all of that.</summary>
    public double ServedKw => Math.Clamp(ProvidedKw, Math.Min(0, ActivationKw), Math.Max(0, ActivationKw));

    public double MissingUpKw => Math.Clamp(Bids.UpKw - AvailableUpKw, 0, Bids.UpKw);

    /// <summary>Without sign.</summary>
    public double MissingDownKw => Math.Clamp(Bids.DownKw + AvailableDownKw, 0, Bids.DownKw);

    private double CalledBidKw => CalledShare > 0 ? Bids.UpKw : Bids.DownKw;

    public static MarketStep Layout(Archive archive, MarketStep step) => new(
        Bids.Layout(archive, step.Bids, "bid_"),
        archive.Number("called_share", step.CalledShare),
        archive.Number("traded_kw", step.TradedKw),
        archive.Number("available_up_kw", step.AvailableUpKw),
        archive.Number("available_down_kw", step.AvailableDownKw))
    {
        ProvidedKw = archive.Number("provided_kw", step.ProvidedKw),
    };

    /// <param name="tolerance">The share of the called direction's bid by which an activation may be missed.</param>
    public Lapses LapsesWith(double tolerance) =>
        (MissingUpKw >= Rounding.Kw ? Lapses.UpMissing : 0)
        | (MissingDownKw >= Rounding.Kw ? Lapses.DownMissing : 0)
        | (ActivationKw != 0 && Math.Abs(ProvidedKw - ActivationKw) > (tolerance * CalledBidKw) + Rounding.Kw
            ? Lapses.ActivationMissed
            : 0);
}
