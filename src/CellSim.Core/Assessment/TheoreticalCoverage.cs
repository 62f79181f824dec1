using CellSim.Core.Simulation;

namespace CellSim.Core.Assessment;

/// <summary>How many requests lie inside the one-step offer of a provider that is on schedule.</summary>
internal sealed class TheoreticalCoverage
{
    private readonly int _coveredUp;
    private readonly int _coveredDown;

    /// <param name="potential">The provider's.</param>
    /// <param name="offerKw">One of its cases.</param>
    /// <param name="requestKw">What it is asked for; zero or NaN for nothing.</param>
    public TheoreticalCoverage(Potential potential, UpAndDown offerKw, double[] requestKw)
    {
        for (int step = 0; step < requestKw.Length; step++)
        {
            double askedKw = requestKw[step];
            if (potential.IsInGap(step))
            {
                GapSteps++;
                GapRequests += Math.Abs(askedKw) > 0 ? 1 : 0;
                continue;
            }

            PartialGapSteps += potential.DevicesInGap[step] > 0 ? 1 : 0;
            double offeredKw = askedKw > 0 ? Math.Min(askedKw, offerKw.Up[step]) : Math.Max(askedKw, offerKw.Down[step]);
            int covered = offeredKw != 0 && Requests.IsCovered(askedKw, offeredKw) ? 1 : 0;
            if (askedKw > 0)
            {
                (UpRequests, _coveredUp) = (UpRequests + 1, _coveredUp + covered);
            }
            else if (askedKw < 0)
            {
                (DownRequests, _coveredDown) = (DownRequests + 1, _coveredDown + covered);
            }
        }
    }

    /// <summary>Outside gaps, like the shares.</summary>
    public int UpRequests { get; }

    public int DownRequests { get; }

    public int GapSteps { get; }

    public int GapRequests { get; }

    /// <summary>Steps in which some of its devices lack data, but not all. They count in the shares.</summary>
    public int PartialGapSteps { get; }

    public double? Total => Share(_coveredUp + _coveredDown, UpRequests + DownRequests);

    public double? Up => Share(_coveredUp, UpRequests);

    public double? Down => Share(_coveredDown, DownRequests);

    /// <summary>With the requests in gaps as not covered.</summary>
    public double? TotalWithGaps => Share(_coveredUp + _coveredDown, UpRequests + DownRequests + GapRequests);

    private static double? Share(int covered, int requests) => requests == 0 ? null : (double)covered / requests;
}
