using CellSim.Core.Flexibility;
using CellSim.Core.Markets;
using CellSim.Core.Tariffs;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Simulation;

/// <summary>
/// The requests of a pool that sells on a market: what it traded for the step, and on top the part of its bid that is called.
/// Each step's trade is fixed a lead time ahead, before this source reads that step's signal or any later one.
/// </summary>
internal sealed class MarketRequests : IRequestSource
{
    private static readonly LocalTime PricesPublished = new(13, 0);

    private readonly PortfolioSpec _spec;
    private readonly MarketSpec _market;
    private readonly TimeGrid _time;
    private readonly GuardedChargeManager _manager;
    private readonly AutoBidder? _bidder;

    // From the coming step on.
    private readonly List<double> _declaredKw = [];
    private MarketStep _last = MarketStep.Blank;
    private OutlookStep _reported;
    private double? _steeredTradeKw;

    // The bids that another program has given, each from its block on.
    private List<(int FirstBlock, Bids Bids)> _steeredBids = [];
    private Bids? _newBids;

    private MarketRequests(PortfolioSpec spec)
    {
        (_spec, _time) = (spec, spec.Time);
        _market = spec.Market ?? throw new ArgumentException("It has no market.");
        _manager = new GuardedChargeManager(spec.Rules.Strategy.CreateChargeManager(_market.Restore));
        _bidder = _market.AutoBids is { } auto ? new AutoBidder(_market, auto, spec.Rules.Tariff, _time) : null;
    }

    public static RequestSourceSpec Spec { get; } = new(spec => new MarketRequests(spec), NeedsAnswers: true);

    public bool HasOwnState { get; private set; }

    public void Steer(Steering steering) => (_steeredTradeKw, _newBids) = (steering.TradedKw, steering.Bids);

    public StepRequest RequestFor(int step, Offer? poolOffer)
    {
        ArgumentNullException.ThrowIfNull(poolOffer);
        _bidder?.CloseGates(step);
        TakeNewBids(step);
        Outlook outlook = poolOffer.Outlook ?? new Outlook();
        while (_declaredKw.Count <= Math.Min(_market.LeadSteps, _time.Count - 1 - step))
        {
            _declaredKw.Add(_manager.Trade(StorePrediction.Into(Problem(step, poolOffer), outlook)));
        }

        if (_steeredTradeKw is { } steeredKw && _declaredKw.Count > _market.LeadSteps)
        {
            _declaredKw[^1] = steeredKw;
        }

        _steeredTradeKw = null;
        double tradedKw = _declaredKw[0];
        _declaredKw.RemoveAt(0);
        _reported = outlook[0];

        // What homes need against their own forecast errors is not available to the market.
        double undispatchedKw = poolOffer.ReboundKw - poolOffer.HomeRequestKw - tradedKw;
        var position = new MarketStep(
            BidsAt(step), _market.CalledShare(step), tradedKw, undispatchedKw + poolOffer.UpKw[0],
            undispatchedKw + poolOffer.DownKw[0]);
        return new StepRequest(position.ActivationKw + tradedKw) { Market = position };
    }

    public void Observe(PortfolioStep finished)
    {
        _last = finished.Market ?? MarketStep.Blank;
        _bidder?.Observe(
            finished.Step,
            _last,
            Books.Of(_market, finished.Step, _time.StepHours, _last, finished.Outcome),
            _last.LapsesWith(_spec.Tolerance),
            _reported);
    }

    public void Persist(Archive archive)
    {
        double[] declaredKw = archive.NumberList("declared_kw", [.. _declaredKw]);
        _declaredKw.Clear();
        _declaredKw.AddRange(declaredKw);
        _last = archive.Nested("last", _last, MarketStep.Layout);
        _steeredBids = [.. archive.List("steered_bids", _steeredBids, default, static (to, given) =>
            (to.Whole("first_block", given.FirstBlock), Bids.Layout(to, given.Bids)))];
        HasOwnState = _manager.Persist(archive);
        using (archive.Group("bidder"))
        {
            _bidder?.Persist(archive);
        }
    }

    private Bids BidsAt(int step)
    {
        int block = _market.Blocks.Of(step), steered = _steeredBids.Count - 1;
        while (steered >= 0 && _steeredBids[steered].FirstBlock > block)
        {
            steered--;
        }

        return steered >= 0 ? _steeredBids[steered].Bids : (_bidder?.Bids ?? _market.GivenBids)[block];
    }

    /// <summary>A block that is under way keeps its bids.</summary>
    private void TakeNewBids(int step)
    {
        if (_newBids is { } bids)
        {
            int block = _market.Blocks.Of(step), firstBlock = _market.Blocks.FirstStep(block) == step ? block : block + 1;
            _steeredBids.RemoveRange(0, Math.Max(0, _steeredBids.FindLastIndex(given => given.FirstBlock <= block)));
            _steeredBids.Add((firstBlock, bids));
            _newBids = null;
        }
    }

    /// <summary>For the first step that has no schedule yet, without the predictions.</summary>
    private ChargeProblem Problem(int now, Offer poolOffer)
    {
        int step = now + _declaredKw.Count;
        int lastHeld = Math.Min(_time.Count - 1, step + (int)Math.Ceiling(_market.HoldHours / _time.StepHours));
        Bids bids = BidsAt(step), coming = bids;
        for (int later = step + 1; later <= lastHeld; later++)
        {
            coming = new Bids(Math.Max(coming.UpKw, BidsAt(later).UpKw), Math.Max(coming.DownKw, BidsAt(later).DownKw));
        }

        var problem = new ChargeProblem
        {
            Step = step,
            StepHours = _time.StepHours,
            LeadHours = _market.LeadSteps * _time.StepHours,
            HoldHours = _market.HoldHours,
            BidUpKw = bids.UpKw,
            BidDownKw = bids.DownKw,
            ComingBidUpKw = coming.UpKw,
            ComingBidDownKw = coming.DownKw,
            DeclaredKw = [.. _declaredKw],
            Last = new(_last.CalledShare, _last.ActivationKw, _last.ProvidedKw, _last.MissingUpKw, _last.MissingDownKw),
        };

        // The built-in rules read none of the rest.
        return _spec.Rules.Outlook?.HasFirmCurves != true ? problem : problem with
        {
            Time = _time.LocalStartOf(step),
            Prices = KnownPrices(now, step),
            FirmUpKw = [.. Enumerable.Range(1, poolOffer.Steps).Select(steps => poolOffer.Firm.At(1, steps))],
            FirmDownKw = [.. Enumerable.Range(1, poolOffer.Steps).Select(steps => poolOffer.Firm.At(-1, steps))],
        };
    }

    private StepPrices[] KnownPrices(int now, int first)
    {
        LocalDateTime local = _time.StartOf(now).InZone(_time.Zone).LocalDateTime;
        LocalDate firstUnknown = local.Date.PlusDays(local.TimeOfDay >= PricesPublished ? 2 : 1);
        int end = Math.Min(_time.Count, _time.StepsCovering(_time.Zone.AtStartOfDay(firstUnknown).ToInstant() - _time.Start));
        Tariff tariff = _spec.Rules.Tariff;
        return [.. Enumerable.Range(first, Math.Max(0, end - first))
            .Select(step => new StepPrices(_market.Trade.At(step), tariff.Import.At(step), tariff.Export.At(step)))];
    }
}
