using CellSim.Core.Flexibility;

namespace CellSim.Core.Strategies;

/// <summary>
/// First the providers whose debt to the baseline the dispatch repays, up to that debt and in proportion to it. The rest
/// goes by longest duration.
/// </summary>
internal sealed class ReturnFirst : IDispatchStrategy
{
    public string Name => "return-first";

    public void Split(DispatchProblem problem, Span<double> setPointsKw)
    {
        double dispatchKw = problem.DispatchKw, repayingKw = 0;
        for (int index = 0; index < setPointsKw.Length; index++)
        {
            // Who must still draw energy repays it with down, and who holds too much with up.
            double wantedKw = -problem.Offers[index].OwedKwh / problem.StepHours;
            setPointsKw[index] = wantedKw * dispatchKw > 0 ? problem.Offers[index].Limit(wantedKw) : 0;
            repayingKw += setPointsKw[index];
        }

        if (Math.Abs(repayingKw) >= Math.Abs(dispatchKw))
        {
            foreach (ref double setPointKw in setPointsKw)
            {
                setPointKw *= dispatchKw / repayingKw;
            }

            return;
        }

        var left = new Offer[setPointsKw.Length];
        for (int index = 0; index < left.Length; index++)
        {
            left[index] = problem.Offers[index].Copy();
            left[index].Deduct(setPointsKw[index]);
        }

        (int entry, double share) = LongestDuration.Choose(dispatchKw - repayingKw, Offer.SumOf(left));
        for (int index = 0; index < left.Length; index++)
        {
            setPointsKw[index] += share * left[index].Toward(dispatchKw)[entry];
        }
    }
}
