using CellSim.Core.Devices;
using CellSim.Core.Flexibility;
using CellSim.Core.Grid.Operation;
using CellSim.Core.Time;

namespace CellSim.Core.Simulation;

/// <summary>What the portfolio asks of a district for one step.</summary>
/// <param name="PowerKw">Positive for up.</param>
/// <param name="IsRequest">
/// True for a fixed share of the request, which the district turns into a dispatch itself. False for a dispatch from
/// inside its offer.
/// </param>
internal readonly record struct DistrictOrder(double PowerKw, bool IsRequest);

/// <summary>A district's finished step. Immutable, so it may leave the district's thread.</summary>
/// <param name="Offered">The range of its dispatch, within the grid's limits where they are enforced.</param>
/// <param name="Outcome">The sum over its meters.</param>
/// <param name="OwedKwh">What its stores owe to the baseline after the step.</param>
/// <param name="Traces">Its traced devices.</param>
internal sealed record DistrictStep(OfferSummary Offered, Outcome Outcome, double OwedKwh, DeviceTrace[] Traces)
{
    /// <summary>What its homes offered, whatever the grid.</summary>
    public OfferSummary FreeOffer { get; init; } = Offered;

    public GridStep? Grid { get; init; }
}

/// <summary>A district aggregator during a run.</summary>
internal sealed class District
{
    private readonly TimeGrid _time;
    private readonly DistrictGrid? _grid;
    private readonly SetPoint[] _setPoints;
    private OfferSummary _offered;
    private OfferSummary _freeOffer;

    public District(DistrictSpec spec, RunRules rules)
    {
        if (spec.Households.Count == 0)
        {
            throw new ArgumentException("It has no households.");
        }

        _time = rules.Time;
        _setPoints = new SetPoint[spec.Households.Count];
        Aggregator = new Aggregator(spec.Households.Count, rules.Strategy, rules.Time);
        _grid = spec.Grid is { } grid ? new DistrictGrid(spec, grid, Aggregator, rules) : null;
    }

    public Aggregator Aggregator { get; }

    /// <summary>For the coming step.</summary>
    public Offer Offer => _grid?.Enforcer?.Offer ?? Aggregator.Report.Offer;

    public GridTotals? GridTotals => _grid?.Totals;

    /// <summary>Makes the first offer, once every household has made its own.</summary>
    public void Open()
    {
        Aggregator.Sum(0);
        _grid?.Prepare(0);
    }

    /// <summary>Returns the households' set points.</summary>
    public ReadOnlySpan<SetPoint> BeginStep(DistrictOrder order)
    {
        GridEnforcer? enforcer = _grid?.Enforcer;
        _freeOffer = OfferSummary.Of(Aggregator.Report.Offer);
        _offered = enforcer is null ? _freeOffer : OfferSummary.Of(Offer).ShiftedBy(enforcer.ReliefKw);
        double dispatchKw = order.IsRequest ? Requests.DispatchFor(order.PowerKw, Offer) : order.PowerKw;
        ReadOnlySpan<double> homeKw = enforcer is null ? Aggregator.Split(dispatchKw) : enforcer.Split(dispatchKw);
        for (int home = 0; home < _setPoints.Length; home++)
        {
            _setPoints[home] = new SetPoint(homeKw[home]);
        }

        _grid?.Dim(homeKw, _setPoints);
        return _setPoints;
    }

    /// <summary>Sums up, once every household has reported the step.</summary>
    public DistrictStep EndStep(int step)
    {
        Aggregator.Sum(step + 1);
        StepReport sum = Aggregator.Report;
        var finished = new DistrictStep(_offered, sum.Outcome, sum.Offer.OwedKwh, sum.Traces)
        {
            FreeOffer = _freeOffer,
            Grid = _grid?.Judge(),
        };
        if (step + 1 < _time.Count)
        {
            _grid?.Prepare(step + 1);
        }

        return finished;
    }
}
