using CellSim.Core.Devices;
using CellSim.Core.Flexibility;

namespace CellSim.Core.Simulation;

/// <summary>What the portfolio asks of a district for one step.</summary>
/// <param name="PowerKw">Positive for up.</param>
/// <param name="IsRequest">
/// True for a fixed share of the request, which the district turns into a dispatch itself. False for a dispatch from
/// inside its offer.
/// </param>
internal readonly record struct DistrictOrder(double PowerKw, bool IsRequest);

/// <summary>A district's finished step. Immutable, so it may leave the district's thread.</summary>
internal sealed record DistrictStep(OfferSummary Offered, Outcome Outcome, double OwedKwh, DeviceTrace[] Traces);

/// <summary>A district aggregator during a run.</summary>
internal sealed class District
{
    private OfferSummary _offered;

    public District(DistrictSpec spec, RunRules rules)
    {
        if (spec.Households.Count == 0)
        {
            throw new ArgumentException("It has no households.");
        }

        Aggregator = new Aggregator(spec.Households.Count, rules.Strategy, rules.Time);
    }

    public Aggregator Aggregator { get; }

    /// <summary>For the coming step.</summary>
    public Offer Offer => Aggregator.Report.Offer;

    /// <summary>Returns the households' set points.</summary>
    public ReadOnlySpan<double> BeginStep(DistrictOrder order)
    {
        _offered = OfferSummary.Of(Offer);
        return Aggregator.Split(order.IsRequest ? Requests.DispatchFor(order.PowerKw, Offer) : order.PowerKw);
    }

    /// <summary>Sums up, once every household has reported the step.</summary>
    public DistrictStep EndStep(int step)
    {
        Aggregator.Sum(step + 1);
        return new DistrictStep(_offered, Aggregator.Report.Outcome, Offer.OwedKwh, Aggregator.Report.Traces);
    }
}
