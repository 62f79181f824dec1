using CellSim.Core.Flexibility;

namespace CellSim.Core.Simulation;

/// <summary>A finished step of the whole run.</summary>
/// <param name="Step">Its index.</param>
/// <param name="RequestKw">Positive for up.</param>
/// <param name="Offered">The portfolio's offer before the step.</param>
/// <param name="Outcome">The sum over all meters.</param>
/// <param name="OwedKwh">What the stores owe to the baseline after the step.</param>
/// <param name="Districts">In the scenario's order.</param>
internal sealed record PortfolioStep(
    int Step, double RequestKw, OfferSummary Offered, Outcome Outcome, double OwedKwh, DistrictStep[] Districts);

/// <summary>The top aggregator: it turns requests into orders for the districts, and adds up their steps.</summary>
internal sealed class Portfolio(PortfolioSpec spec)
{
    private readonly Offer _total = new(spec.Time.HorizonSteps);
    private readonly double[] _fixedShares = SharesOfHouseholds(spec);

    /// <summary>One order per district.</summary>
    /// <param name="step">The step to order.</param>
    /// <param name="offers">Their offers for it; unused if <see cref="PortfolioSpec.DistrictsRunAhead"/>.</param>
    public DistrictOrder[] Order(int step, ReadOnlySpan<Offer> offers)
    {
        double requestKw = spec.RequestKw[step];
        if (spec.DistrictsRunAhead)
        {
            return Array.ConvertAll(_fixedShares, share => new DistrictOrder(share * requestKw, IsRequest: true));
        }

        _total.Clear(spec.Time.HorizonAt(step));
        foreach (Offer offer in offers)
        {
            _total.Add(offer);
        }

        double[] setPointsKw = new double[offers.Length];
        double dispatchKw = Requests.DispatchFor(requestKw, _total);
        if (dispatchKw != 0)
        {
            spec.Rules.Strategy.Split(dispatchKw, offers, _total, setPointsKw);
        }

        return Array.ConvertAll(setPointsKw, setPointKw => new DistrictOrder(setPointKw, IsRequest: false));
    }

    public PortfolioStep Combine(int step, DistrictStep[] districts)
    {
        OfferSummary offered = default;
        Outcome outcome = default;
        double owedKwh = 0;
        foreach (DistrictStep district in districts)
        {
            offered = offered.Plus(district.Offered);
            outcome.Add(district.Outcome);
            owedKwh += district.OwedKwh;
        }

        return new PortfolioStep(step, spec.RequestKw[step], offered, outcome, owedKwh, districts);
    }

    private static double[] SharesOfHouseholds(PortfolioSpec spec)
    {
        double households = spec.HouseholdCount;
        return [.. spec.Districts.Select(district => district.Households.Count / households)];
    }
}
