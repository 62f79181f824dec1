namespace CellSim.Core.Planning.Reliability;

/// <summary>A heat storage to be sized for each risk of overload, and then tried against forecast errors and failures.</summary>
internal sealed record ReliabilityStudy(
    HeatSystem System, DemandErrors Errors, FailureModel Failures, long Seed, SolveLimits Limits)
{
    /// <summary>The permitted chances of overload, falling.</summary>
    public required IReadOnlyList<double> Epsilons { get; init; }

    /// <summary>Sizes that are tried as given, with the deterministic limits.</summary>
    public required IReadOnlyList<double> FurtherSizesKwh { get; init; }

    /// <summary>Straight pieces of the heat pump's curve below the demand, and again above it.</summary>
    public required int Pieces { get; init; }

    public required IReadOnlyList<ErrorShape> Shapes { get; init; }

    public required int ErrorDraws { get; init; }

    public required int FailureDraws { get; init; }

    /// <summary>Whether the operator knows all failures of the period beforehand.</summary>
    public required bool HasForesight { get; init; }
}
