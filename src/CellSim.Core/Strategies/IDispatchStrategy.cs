using CellSim.Core.Flexibility;

namespace CellSim.Core.Strategies;

/// <summary>Shares an aggregator's dispatch among its providers.</summary>
/// <remarks>Districts call one instance from several threads at once.</remarks>
public interface IDispatchStrategy
{
    /// <summary>The name in scenarios and results.</summary>
    string Name { get; }

    /// <summary>Writes one set point per provider, each inside that provider's one-step offer.</summary>
    /// <param name="dispatchKw">Positive for up, negative for down; never zero.</param>
    /// <param name="offers">The providers' offers, in the scenario's order.</param>
    /// <param name="total">The sum of <paramref name="offers"/>.</param>
    /// <param name="setPointsKw">Receives the flexibility that each provider is to deliver in this step.</param>
    void Split(double dispatchKw, ReadOnlySpan<Offer> offers, Offer total, Span<double> setPointsKw);
}
