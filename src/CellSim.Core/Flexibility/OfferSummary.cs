namespace CellSim.Core.Flexibility;

/// <summary>The two ends of an offer's curves: what can be held for one step, and for the whole horizon.</summary>
internal readonly record struct OfferSummary(double UpKw, double DownKw, double HorizonUpKw, double HorizonDownKw)
{
    public static OfferSummary Of(Offer offer) => new(offer.UpKw[0], offer.DownKw[0], offer.UpKw[^1], offer.DownKw[^1]);

    /// <summary>The same range counted from a point that lies so much further down. Each side keeps its sign.</summary>
    public OfferSummary ShiftedBy(double kw) => new(
        Math.Max(0, UpKw + kw), Math.Min(0, DownKw + kw), Math.Max(0, HorizonUpKw + kw), Math.Min(0, HorizonDownKw + kw));

    public OfferSummary Plus(in OfferSummary other) => new(
        UpKw + other.UpKw, DownKw + other.DownKw, HorizonUpKw + other.HorizonUpKw, HorizonDownKw + other.HorizonDownKw);
}
