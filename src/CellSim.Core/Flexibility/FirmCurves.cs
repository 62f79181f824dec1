namespace CellSim.Core.Flexibility;

/// <summary>Works out a device's firm curves from its projection.</summary>
internal static class FirmCurves
{
    /// <summary>Adapts a projection to what binds the device beyond its store and its converter.</summary>
    /// <param name="step">The first step of the projection.</param>
    /// <param name="projection">With the device's reserve deducted.</param>
    /// <param name="offer">Made from that projection. Its first entries have the reaction time taken off.</param>
    /// <param name="lockedSteps">Those left of a duty cycle.</param>
    /// <param name="commitments">What a new event comes on top of.</param>
    public static void Prepare(int step, Span<ProjectedStep> projection, Offer offer, int lockedSteps, Commitments? commitments)
    {
        (projection[0].UpKw, projection[0].DownKw) = (offer.UpKw[0], -offer.DownKw[0]);
        for (int index = 1; index < Math.Min(lockedSteps, projection.Length); index++)
        {
            (projection[index].UpKw, projection[index].DownKw) = (0, 0);
        }

        for (int index = 0; commitments?.End > step + index && index < projection.Length; index++)
        {
            projection[index].ReboundKw -= commitments.DeliveryKw(step + index);
        }
    }

    /// <param name="projection">Prepared. It may be empty if it is the baseline, with all demand met.</param>
    /// <param name="rates">Those of the store.</param>
    /// <param name="offer">Has its curves, and receives the firm ones.</param>
    /// <param name="isWhole">False for only the entries of the whole horizon.</param>
    public static void Fill(ReadOnlySpan<ProjectedStep> projection, StoreRates rates, Offer offer, bool isWhole)
    {
        int plainSteps = projection.IsEmpty ? offer.Steps : StepsOnBaseline(projection);
        (double upKw, double downKw) = Entries(projection, rates, offer, offer.Steps, plainSteps);
        offer.Firm.SetHorizon(upKw, downKw);
        if (isWhole)
        {
            offer.Firm.Expand(offer.Steps);
            for (int steps = 1; steps < offer.Steps; steps++)
            {
                (upKw, downKw) = Entries(projection, rates, offer, steps, plainSteps);
                offer.Firm.Set(steps, upKw, downKw);
            }
        }
    }

    /// <summary>How many steps pass before the first with rebound or unmet demand.</summary>
    private static int StepsOnBaseline(ReadOnlySpan<ProjectedStep> projection)
    {
        int steps = 0;
        while (steps < projection.Length && projection[steps] is { ReboundKw: 0, UnmetKw: 0 })
        {
            steps++;
        }

        return steps;
    }

    /// <summary>Until the first rebound, the firm curves are the ordinary ones. Later entries can't exceed those.</summary>
    private static (double UpKw, double DownKw) Entries(
        ReadOnlySpan<ProjectedStep> projection, StoreRates rates, Offer offer, int steps, int plainSteps) => steps <= plainSteps
        ? (offer.UpKw[steps - 1], offer.DownKw[steps - 1])
        : plainSteps > 0
            ? new FirmCourse(projection[..steps], rates).LargestKw(offer.UpKw[plainSteps - 1], offer.DownKw[plainSteps - 1])
            : new FirmCourse(projection[..steps], rates).LargestKw();
}
