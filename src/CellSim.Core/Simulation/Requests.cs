using CellSim.Core.Flexibility;

namespace CellSim.Core.Simulation;

/// <summary>How the portfolio shares a request among its districts.</summary>
internal enum RequestSplit
{
    /// <summary>The strategy shares it anew at each step, so districts cover for each other.</summary>
    Pooled,

    /// <summary>By number of households, so districts can run ahead of each other.</summary>
    Fixed,
}

/// <summary>The rules that tie a request to a dispatch and to a delivery.</summary>
internal static class Requests
{
    /// <summary>
    /// The request less the announced rebound, plus what homes ask for, limited by the offer. Without a request, rebound is
    /// left alone, unless the pool holds a schedule.
    /// </summary>
    public static double DispatchFor(double requestKw, Offer offer, bool holdsSchedule = false)
    {
        double neededKw = (requestKw == 0 && !holdsSchedule ? 0 : requestKw - offer.ReboundKw) + offer.HomeRequestKw;
        return Math.Abs(neededKw) < Offer.NegligibleKw ? 0 : offer.Limit(neededKw);
    }

    /// <summary>Whether a delivery is within a share of the request, the tolerance, apart from rounding.</summary>
    public static bool IsCovered(double requestKw, double deliveredKw, double tolerance = 0) =>
        Math.Abs(deliveredKw - requestKw) <= (tolerance * Math.Abs(requestKw)) + Rounding.Kw;
}
