using CellSim.Core.Flexibility;
using CellSim.Core.Tariffs;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Markets;

/// <summary>
/// Bids for a day at its gate closure, from the steps that have ended by then. What the devices reported at that time of day sets
/// the scale, and each direction learns how much of that it can keep. A direction gets no bid where the last weeks let it expect
/// a loss.
/// </summary>
/// <param name="market">Has the prices, of which only those of finished steps are read.</param>
/// <param name="spec">The target, the lot and the gate closure.</param>
/// <param name="tariff">The homes'.</param>
/// <param name="time">The run's steps.</param>
internal sealed class AutoBidder(MarketSpec market, AutoBidSpec spec, Tariff tariff, TimeGrid time)
{
    /// <summary>The most of the pool's storage that goes to the direction which pays better.</summary>
    private const double BetterDirectionShare = 0.65;

    private const double MemoryDays = 7;

    /// <summary>The homes' costs vary less than prices do.</summary>
    private const double CostMemoryDays = 28;

    /// <summary>The first guess at the homes' costs weighs as much as so many fillings of all their stores.</summary>
    private const double GuessWeight = 8;

    private readonly (Experience Up, Experience Down)[] _byTimeOfDay = new (Experience, Experience)[market.Blocks.PerDay];
    private readonly Bids[] _bids = new Bids[market.Blocks.Count];
    private readonly BidFactor _up = new(spec.Kept);
    private readonly BidFactor _down = new(spec.Kept);
    private readonly NarrowestRange _narrowest = new(market.Blocks);
    private int _fixedBlocks;
    private Lapses _lapses;
    private double _homeCostEur;
    private double _activatedKwh;

    /// <summary>Zero for a block whose gate has not closed.</summary>
    public IReadOnlyList<Bids> Bids => _bids;

    /// <summary>Bids for all blocks whose gate closes before a step ends. Call it before that step.</summary>
    public void CloseGates(int step)
    {
        for (; _fixedBlocks < _bids.Length && GateOf(_fixedBlocks) < time.StartOf(step + 1); _fixedBlocks++)
        {
            _bids[_fixedBlocks] = BidsFor(market.Blocks.OfDay(_fixedBlocks));
        }
    }

    /// <summary>Learns from a finished step.</summary>
    /// <param name="step">Its index.</param>
    /// <param name="position">The pool's in it.</param>
    /// <param name="books">Those of that step.</param>
    /// <param name="lapses">What went wrong in it.</param>
    /// <param name="devices">What they had reported for it.</param>
    public void Observe(int step, MarketStep position, in Books books, Lapses lapses, in OutlookStep devices)
    {
        double storageKwh = devices.Up.EnergyKwh + devices.Down.EnergyKwh;
        Experience Now(int direction, Leeway leeway, Price capacity, Price energy)
        {
            double share = Math.Max(0, direction * position.CalledShare);
            double earnedEurPerKwh = capacity.At(step) + (share * (energy.At(step) - (direction * market.Trade.At(step))));
            return new(1, leeway.RatedKw, storageKwh, earnedEurPerKwh, share, tariff.Import.At(step) - tariff.Export.At(step));
        }

        ref (Experience Up, Experience Down) seen = ref _byTimeOfDay[market.Blocks.OfDay(market.Blocks.Of(step))];
        double weight = Math.Exp(-time.StepHours * market.Blocks.PerDay / (24 * MemoryDays));
        seen.Up = Now(1, devices.Up, market.Capacity.Up, market.Energy.Up).Plus(seen.Up, weight);
        seen.Down = Now(-1, devices.Down, market.Capacity.Down, market.Energy.Down).Plus(seen.Down, weight);
        _narrowest.Observe(step, devices.Up.RatedKw + devices.Down.RatedKw);
        double costWeight = Math.Exp(-time.StepHours / (24 * CostMemoryDays));
        _homeCostEur = (costWeight * _homeCostEur) - (position.Bids.IsAny ? books.Bills + books.Wear : 0);
        _activatedKwh = (costWeight * _activatedKwh) + (time.StepHours * Math.Abs(position.ActivationKw));

        // A missed call counts against the direction that was called.
        _lapses |= lapses | (!lapses.HasFlag(Lapses.ActivationMissed) ? Lapses.None
            : position.CalledShare > 0 ? Lapses.UpMissing
            : Lapses.DownMissing);
        if (market.Blocks.EndsWith(step))
        {
            _up.Learn(position.Bids.UpKw, _lapses.HasFlag(Lapses.UpMissing));
            _down.Learn(position.Bids.DownKw, _lapses.HasFlag(Lapses.DownMissing));
            _lapses = Lapses.None;
        }
    }

    public void Persist(Archive archive)
    {
        archive.List("by_time_of_day", _byTimeOfDay, default, static (to, seen) =>
            (to.Nested("up", seen.Up, Experience.Layout), to.Nested("down", seen.Down, Experience.Layout))).CopyTo(_byTimeOfDay);
        archive.List("bids", _bids[.._fixedBlocks], default, static (to, bids) => Markets.Bids.Layout(to, bids)).CopyTo(_bids);
        _up.Persist(archive, "up");
        _down.Persist(archive, "down");
        _narrowest.Persist(archive);
        _fixedBlocks = archive.Whole("fixed_blocks", _fixedBlocks);
        _lapses = (Lapses)archive.Whole("lapses", (int)_lapses);
        _homeCostEur = archive.Number("home_cost_eur", _homeCostEur);
        _activatedKwh = archive.Number("activated_kwh", _activatedKwh);
    }

    private Instant GateOf(int block) =>
        (market.Blocks.Date(block).PlusDays(-1) + spec.GateClosure).InZoneLeniently(time.Zone).ToInstant();

    private Bids BidsFor(int ofDay)
    {
        (Experience up, Experience down) = _byTimeOfDay[ofDay].Up.Steps > 0
            ? _byTimeOfDay[ofDay]
            : _byTimeOfDay.Aggregate((sum, each) => (sum.Up.Plus(each.Up, 1), sum.Down.Plus(each.Down, 1)));
        if (up.StorageKwh == 0)
        {
            return default;
        }

        // Each kWh that is called costs the homes so much in bills and wear. The first guess is that they export it at the low
        // price or import it at the high one, and so lose half the spread.
        (up, down) = (up.Mean, down.Mean);
        double guessKwh = GuessWeight * up.StorageKwh;
        double costEurPerKwh = Math.Max(0, (_homeCostEur + (guessKwh * up.SpreadEurPerKwh / 2)) / (_activatedKwh + guessKwh));
        double upEur = Math.Max(0, up.EarnedEurPerKwh - (up.CalledShare * costEurPerKwh));
        double downEur = Math.Max(0, down.EarnedEurPerKwh - (down.CalledShare * costEurPerKwh));

        // Trading can move the schedule within the devices' range of power, but both bids must fit into it in every step.
        double rangeKw = _narrowest.At(ofDay) / (upEur > 0 && downEur > 0 ? 2 : 1);
        double BidKw(Experience side, BidFactor factor, double eur)
        {
            double storageShare = Math.Clamp(eur / (upEur + downEur), 1 - BetterDirectionShare, BetterDirectionShare);
            double sustainedKw = storageShare * side.StorageKwh / ((market.LeadSteps + 1) * time.StepHours);
            double sizeKw = Math.Min(rangeKw, Math.Min(side.RatedKw, sustainedKw));
            return eur > 0 ? spec.LotKw * Math.Floor(factor.Value * sizeKw / spec.LotKw) : 0;
        }

        return new Bids(BidKw(up, _up, upEur), BidKw(down, _down, downEur));
    }

    /// <summary>Sums over the finished steps of one time of day, for one direction. Older steps fade.</summary>
    /// <param name="Steps">The sum of their weights.</param>
    /// <param name="RatedKw">What the devices could have given with endless stores.</param>
    /// <param name="StorageKwh">Their energy and room together.</param>
    /// <param name="EarnedEurPerKwh">What a kW of bid would have earned in an hour, before the homes' costs.</param>
    /// <param name="CalledShare">Of the bid.</param>
    /// <param name="SpreadEurPerKwh">The homes' import price less their export price.</param>
    private readonly record struct Experience(
        double Steps, double RatedKw, double StorageKwh, double EarnedEurPerKwh, double CalledShare, double SpreadEurPerKwh)
    {
        public Experience Mean => default(Experience).Plus(this, 1 / Steps);

        public static Experience Layout(Archive archive, Experience seen) => new(
            archive.Number("steps", seen.Steps),
            archive.Number("rated_kw", seen.RatedKw),
            archive.Number("storage_kwh", seen.StorageKwh),
            archive.Number("earned_eur_per_kwh", seen.EarnedEurPerKwh),
            archive.Number("called_share", seen.CalledShare),
            archive.Number("spread_eur_per_kwh", seen.SpreadEurPerKwh));

        public Experience Plus(in Experience other, double weight) => new(
            Steps + (weight * other.Steps),
            RatedKw + (weight * other.RatedKw),
            StorageKwh + (weight * other.StorageKwh),
            EarnedEurPerKwh + (weight * other.EarnedEurPerKwh),
            CalledShare + (weight * other.CalledShare),
            SpreadEurPerKwh + (weight * other.SpreadEurPerKwh));
    }
}
