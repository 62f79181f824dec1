using CellSim.Core.Randomness;

namespace CellSim.Core.Planning.Reliability;

/// <summary>A plan under errors that it has not seen, through the heat pump's true curve and the power flow.</summary>
/// <param name="Shape">Of the errors.</param>
/// <param name="ViolationRate">The largest share of draws that overload one branch in one step.</param>
/// <param name="Worst">That branch and step; null if nothing is overloaded.</param>
/// <param name="AnyViolationRate">The share of draws with an overload anywhere in the period.</param>
/// <param name="PeakTransformerLoadings">The highest of each draw; empty without a transformer.</param>
internal sealed record SampleCheck(
    ErrorShape Shape,
    double ViolationRate,
    (LoadedBranch Branch, int Step)? Worst,
    double AnyViolationRate,
    double[] PeakTransformerLoadings)
{
    /// <summary>All plans of a study meet the same errors.</summary>
    public static SampleCheck Of(ReliabilityStudy study, HeatPlan plan, ErrorShape shape)
    {
        (HeatSystem system, int draws) = (study.System, study.ErrorDraws);
        (double[] powerKw, double[] peaks, bool[] violated) = (new double[draws], new double[draws], new bool[draws]);
        (int most, (LoadedBranch, int)? worst) = (0, null);
        for (int step = 0; step < system.Time.Count; step++)
        {
            var random = new SeededRandom(study.Seed, "heat demand errors", shape.ToString(), step);
            for (int draw = 0; draw < draws; draw++)
            {
                double errorKw = Math.Max(-system.DemandKw[step], study.Errors.Draw(step, shape, random));
                double heatKw = plan.HeatKw[step] + (errorKw / system.NetworkEfficiency);
                powerKw[draw] = system.HeatPump.PowerKw(step, Math.Clamp(heatKw, 0, system.HeatPump.SizeKw));
            }

            // The others carry the same in every draw, and no plan exists if that is too much.
            foreach (LoadedBranch branch in system.Branches.Where(branch => branch.Share > 0 || branch.IsTransformer))
            {
                int count = 0;
                for (int draw = 0; draw < draws; draw++)
                {
                    double loading = branch.Loading(step, powerKw[draw]);
                    peaks[draw] = branch.IsTransformer ? Math.Max(peaks[draw], loading) : peaks[draw];
                    if (loading > 1 + LoadedBranch.Tolerance)
                    {
                        (count, violated[draw]) = (count + 1, true);
                    }
                }

                (most, worst) = count > most ? (count, (branch, step)) : (most, worst);
            }
        }

        return new SampleCheck(
            shape,
            (double)most / draws,
            worst,
            (double)violated.Count(any => any) / draws,
            system.Branches.Any(branch => branch.IsTransformer) ? peaks : []);
    }
}
