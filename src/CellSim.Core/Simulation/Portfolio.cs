using CellSim.Core.Flexibility;
using CellSim.Core.Grid.Operation;

namespace CellSim.Core.Simulation;

/// <summary>A finished step of the whole run.</summary>
/// <param name="Step">Its index.</param>
/// <param name="RequestKw">Positive for up.</param>
/// <param name="Offered">The portfolio's offer before the step.</param>
/// <param name="Outcome">The sum over all meters.</param>
/// <param name="OwedKwh">What the stores owe to the baseline after the step.</param>
/// <param name="Districts">In the scenario's order.</param>
internal sealed record PortfolioStep(
    int Step, double RequestKw, OfferSummary Offered, Outcome Outcome, double OwedKwh, DistrictStep[] Districts)
{
    /// <summary>All grids together; null if no district has one.</summary>
    public GridStep? Grid { get; init; }

    /// <summary>How much closer to the request the same homes would have come in this step without enforced limits.</summary>
    public double WithheldKw { get; init; }
}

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
        OfferSummary offered = default, free = default;
        GridStep? grid = null;
        Outcome outcome = default;
        double owedKwh = 0;
        foreach (DistrictStep district in districts)
        {
            offered = offered.Plus(district.Offered);
            free = free.Plus(district.FreeOffer);
            grid = district.Grid?.With(grid) ?? grid;
            outcome.Add(district.Outcome);
            owedKwh += district.OwedKwh;
        }

        double requestKw = spec.RequestKw[step];
        double withheldKw = grid is null ? 0
            : spec.DistrictsRunAhead ? districts.Zip(_fixedShares, (part, share) => Withheld(share * requestKw, part)).Sum()
            : Withheld(requestKw, new DistrictStep(offered, outcome, owedKwh, []) { FreeOffer = free });
        return new PortfolioStep(step, requestKw, offered, outcome, owedKwh, districts) { Grid = grid, WithheldKw = withheldKw };
    }

    private static double Withheld(double requestKw, DistrictStep step)
    {
        double neededKw = requestKw - step.Outcome.ReboundKw;
        double blindKw = Math.Clamp(neededKw, step.FreeOffer.DownKw, step.FreeOffer.UpKw);
        double withheldKw = Math.Abs(neededKw - step.Outcome.DispatchedKw) - Math.Abs(neededKw - blindKw);
        return requestKw == 0 || Requests.IsCovered(0, withheldKw) ? 0 : Math.Max(0, withheldKw);
    }

    private static double[] SharesOfHouseholds(PortfolioSpec spec)
    {
        double households = spec.HouseholdCount;
        return [.. spec.Districts.Select(district => district.Households.Count / households)];
    }
}
