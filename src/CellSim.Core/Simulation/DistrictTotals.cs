using CellSim.Core.Grid.Operation;

namespace CellSim.Core.Simulation;

/// <summary>What a district hands in after the last step.</summary>
/// <param name="Households">In the scenario's order.</param>
/// <param name="Grid">Null if it has none.</param>
internal sealed record DistrictTotals(HouseholdTotals[] Households, GridTotals? Grid);
