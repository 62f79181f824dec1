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
    public void Split(DispatchProblem problem, Span<double> setPointsKw)
    {
        (int entry, double share) = Choose(problem.DispatchKw, problem.Total);
        for (int index = 0; index < setPointsKw.Length; index++)
        {
            setPointsKw[index] = share * problem.Offers[index].Toward(problem.DispatchKw)[entry];
        }
    }

    /// <summary>Every provider gives this share of this entry of its curve.</summary>
    internal static (int Entry, double Share) Choose(double dispatchKw, Offer total) => total.StepsHeld(dispatchKw) switch
    {
        _ when dispatchKw == 0 => (0, 0),
        0 => (0, 1),
        var steps => (steps - 1, dispatchKw / total.Toward(dispatchKw)[steps - 1]),
    };
}
