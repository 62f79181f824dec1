using CellSim.Core.Simulation;
using CellSim.Core.Strategies;
using CellSim.Core.Stresses;
using CellSim.Engine.Strategies;
using CellSim.Input.Scenarios;
using CellSim.Optimization.Grids;
using CellSim.Optimization.Schedules;
using CellSim.Reporting.Files;
using CellSim.Reporting.Runs;

namespace CellSim.Engine.Running;

/// <summary>
/// A scenario with all choices made that its results depend on: the stress, the strategy and the traced devices.
/// </summary>
/// <param name="Spec">As <see cref="Under"/> gives it. The strategy is put into it later.</param>
/// <param name="Library">Has the strategy.</param>
/// <param name="Strategy">Its name.</param>
/// <param name="Provenance">What the run is made from.</param>
internal sealed record PreparedRun(PortfolioSpec Spec, StrategyLibrary Library, string Strategy, Provenance Provenance)
{
    /// <summary>Whether the traced devices' whole offer curves are written too.</summary>
    public bool TracesCurves { get; init; }

    public DistrictRows DistrictRows { get; init; } = DistrictRows.All;

    /// <summary>A scenario's homes under a stress, ready to plan their price schedules under it.</summary>
    public static PortfolioSpec Under(Scenario scenario, StressSpec stress) =>
        PriceSchedules.Prepare(scenario.Portfolio.Under(stress));

    /// <summary>What the actors run: a spec with its strategy and solver. Dispose the strategy afterwards.</summary>
    public static PortfolioSpec Runnable(PortfolioSpec spec, StrategySource strategy) =>
        spec with { Rules = spec.Rules with { Strategy = strategy, GridSolver = new PackingSolver() } };
}
