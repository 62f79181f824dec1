using CellSim.Core;
using CellSim.Core.Markets;
using CellSim.Core.Stresses;

namespace CellSim.Engine.Batches;

/// <summary>One whole run of a batch's scenario.</summary>
/// <param name="Overrides">All its assignments, those of <c>--set</c> included.</param>
internal sealed record RunOrder(IReadOnlyList<string> Overrides)
{
    /// <summary>Null for the scenario's own.</summary>
    public string? Strategy { get; init; }

    public string Stress { get; init; } = StressSpec.None.Name;

    /// <summary>Whether to work out the least shortfall with perfect foresight too, unless the stress has faults.</summary>
    public bool WithBound { get; init; }

    /// <summary>
    /// For a scenario with a market: one bid for all blocks, in place of its own. The outcome then lists the blocks.
    /// </summary>
    public Bids? Bids { get; init; }

    /// <summary>Equal for orders that read the same scenario.</summary>
    public string ScenarioKey => string.Join('\0', Overrides);

    /// <summary>Equal for orders that give the same outcome.</summary>
    public string Key => string.Join('\0', Strategy, Stress, WithBound, Bids?.UpKw, Bids?.DownKw, ScenarioKey);

    public RunOrder Layout(Archive to) => new(to.List("overrides", Overrides, "", static (to, text) => to.Text("text", text)))
    {
        Strategy = to.Optional("strategy", Strategy, "", static (to, name) => to.Text("name", name)),
        Stress = to.Text("stress", Stress),
        WithBound = to.Flag("with_bound", WithBound),
        Bids = to.Flag("has_bids", Bids is not null) ? Core.Markets.Bids.Layout(to, Bids ?? default, "bid_") : null,
    };
}
