namespace CellSim.Core.Simulation;

/// <summary>What a household or device is told for one step.</summary>
/// <param name="DispatchKw">The flexibility to deliver, from inside its offer.</param>
/// <param name="DrawLimitKw">The grid operator's cap on each controllable load. It overrides dispatch and comfort.</param>
internal readonly record struct SetPoint(double DispatchKw, double DrawLimitKw = double.PositiveInfinity);
