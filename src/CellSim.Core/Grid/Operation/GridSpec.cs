using CellSim.Core.Grid.Flow;
using CellSim.Core.Time;

namespace CellSim.Core.Grid.Operation;

/// <summary>The grid that a district's homes are connected to, and what the district does about it.</summary>
/// <param name="Grid">With its limits.</param>
/// <param name="Enforced">False if the district dispatches blind, and the grid is only monitored.</param>
internal sealed record GridSpec(PreparedGrid Grid, bool Enforced)
{
    /// <summary>What each controllable load may still draw under overload (§14a EnWG); null for no dimming.</summary>
    public double? DimToKw { get; init; }

    /// <summary>The factor on the table values of the grid's own loads; null if the homes replace them.</summary>
    public Profile? KeptLoads { get; init; }

    /// <summary>Likewise for its generators and storages.</summary>
    public Profile? KeptGenerators { get; init; }
}
