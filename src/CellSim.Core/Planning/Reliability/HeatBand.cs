namespace CellSim.Core.Planning.Reliability;

/// <summary>
/// The heat that the pump may be scheduled for in a step, so that every flow keeps its limit. A flow rises with the pump's
/// heat, so its limit turns into one on heat through the true curve, and a chance constraint holds with no linearisation.
/// </summary>
/// <param name="LeastKw">Above zero where the pump must take up a reverse flow.</param>
/// <param name="MostKw">At most the pump's size.</param>
/// <param name="Conflict">Null if the band exists; otherwise the limit that no schedule keeps.</param>
internal readonly record struct HeatBand(double LeastKw, double MostKw, LoadedBranch? Conflict)
{
    /// <param name="system">The pump and the grid.</param>
    /// <param name="errors">The pump follows them, while the storage keeps its schedule.</param>
    /// <param name="epsilon">The permitted chance of overload for each branch and step; null ignores the errors.</param>
    public static HeatBand[] Of(HeatSystem system, DemandErrors errors, double? epsilon) =>
        [.. Enumerable.Range(0, system.Time.Count).Select(step => At(system, errors, epsilon, step))];

    private static HeatBand At(HeatSystem system, DemandErrors errors, double? epsilon, int step)
    {
        CentralHeatPump pump = system.HeatPump;
        (double least, double most, double fullKw) = (0, pump.SizeKw, pump.PowerKw(step, pump.SizeKw));
        foreach (LoadedBranch branch in system.Branches)
        {
            (double idle, double limit) = (branch.OtherKw[step], branch.LimitKw);
            (double full, double slack) = (idle + (branch.Share * fullKw), LoadedBranch.Tolerance * limit);
            if (idle > limit + slack || full < -limit - slack)
            {
                return new HeatBand(0, 0, branch);
            }

            // The pump stays between off and full load, so a limit beyond these needs no margin. Two that can be
            // reached share the risk.
            (bool above, bool below) = (full > limit + slack, idle < -limit - slack);
            (double meanKw, double marginKw) = epsilon is not { } risk ? (0, 0) : (
                errors.MeanKw[step] / system.NetworkEfficiency,
                DemandErrors.SafetyFactor(above && below ? risk / 2 : risk) * errors.DeviationKw[step]
                    / system.NetworkEfficiency);

            // A bias never widens the band: the schedule is also run at the forecast, and must keep the limits there.
            most = above ? Math.Min(most, HeatAt(limit) - Math.Max(0, marginKw + meanKw)) : most;
            least = below ? Math.Max(least, HeatAt(-limit) + Math.Max(0, marginKw - meanKw)) : least;
            if (least > most)
            {
                return new HeatBand(0, 0, branch);
            }

            double HeatAt(double flowKw) => pump.HeatKw(step, Math.Clamp((flowKw - idle) / branch.Share, 0, fullKw));
        }

        return new HeatBand(least, most, null);
    }
}
