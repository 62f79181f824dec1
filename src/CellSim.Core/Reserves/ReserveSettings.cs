using CellSim.Core.Time;

namespace CellSim.Core.Reserves;

internal enum ReserveRule
{
    None,

    /// <summary>A reserve blocks only the direction that would eat into it.</summary>
    Default,

    /// <summary>A schedule outside a narrowed boundary blocks both directions.</summary>
    Strict,
}

/// <summary>Which PV ramps the quantiles are taken of.</summary>
internal enum RampSteps
{
    All,

    /// <summary>Those with output at either end.</summary>
    Daylight,
}

/// <summary>How a home's local needs are worked out from its PV. The defaults are those of Maitanova 2024b.</summary>
internal sealed record ReserveSettings
{
    /// <summary>The central share of the ramps that the home balances itself: 0.9 is the 5 % to the 95 % quantile.</summary>
    public double RampShare { get; init; } = 0.9;

    public RampSteps Ramps { get; init; }

    /// <summary>Over how many earlier days the forecast error is averaged.</summary>
    public int Days { get; init; } = 5;

    /// <summary>What the forecast regresses on; null for the PV of the day before.</summary>
    public Profile? Irradiance { get; init; }
}
