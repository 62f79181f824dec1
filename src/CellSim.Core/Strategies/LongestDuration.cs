using CellSim.Core.Flexibility;

namespace CellSim.Core.Strategies;

/// <summary>
/// The composition that could be held longest (Maitanova 2024a, eq. 12): takes the largest duration at which the
/// summed curve covers the dispatch, and shares in proportion to each provider's entry there. A dispatch beyond the
/// one-step sum gets all of it.
/// </summary>
public sealed class LongestDuration : IDispatchStrategy
{
    /// <inheritdoc/>
    public string Name => "longest-duration";

    /// <inheritdoc/>
    public void Split(double dispatchKw, ReadOnlySpan<Offer> offers, Offer total, Span<double> setPointsKw)
    {
        int steps = total.StepsHeld(dispatchKw);
        int entry = Math.Max(steps, 1) - 1;
        double share = steps == 0 ? 1 : dispatchKw / total.Toward(dispatchKw)[entry];
        for (int index = 0; index < offers.Length; index++)
        {
            setPointsKw[index] = share * offers[index].Toward(dispatchKw)[entry];
        }
    }
}
