namespace CellSim.Core.Strategies;

/// <summary>
/// Shares an aggregator's dispatch among its providers: the portfolio's among districts, a district's among homes.
/// </summary>
/// <remarks>
/// Each aggregator gets an instance of its own and calls it from one thread at a time, so it may keep state. One that
/// is also <see cref="IDisposable"/> is disposed after the run.
/// </remarks>
public interface IDispatchStrategy
{
    /// <summary>The name in scenarios and results.</summary>
    string Name { get; }

    /// <summary>
    /// Writes the flexibility that each provider is to deliver in this step. The set points should add up to the
    /// dispatch. One beyond its provider's one-step offer is cut to that and counted; one that is no number ends the run.
    /// </summary>
    /// <param name="problem">Valid only during the call.</param>
    /// <param name="setPointsKw">One per offer, positive for up. All zero at first.</param>
    void Split(DispatchProblem problem, Span<double> setPointsKw);
}
