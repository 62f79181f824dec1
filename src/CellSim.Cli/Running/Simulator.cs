using CellSim.Actors.Running;
using CellSim.Cli.Strategies;
using CellSim.Core.Simulation;
using CellSim.Core.Strategies;
using CellSim.Optimization.Grids;

namespace CellSim.Cli.Running;

/// <summary>Runs a portfolio with a strategy from the library and the solver for its grids.</summary>
internal static class Simulator
{
    /// <inheritdoc cref="ActorRun.RunAsync"/>
    public static async Task<DistrictTotals[]> RunAsync(
        PortfolioSpec spec,
        (StrategyLibrary Library, string Name) strategy,
        int threads,
        Func<PortfolioStep[], Task> onSteps,
        CancellationToken cancellation)
    {
        using StrategySource source = strategy.Library.Open(strategy.Name);
        var options = new RunOptions { Threads = threads };
        if (strategy.Library.Own.Contains(strategy.Name))
        {
            // Code in an assembly can't be stopped, so the watch over the run ends it. A program is stopped sooner.
            options = options with { Patience = (3 * strategy.Library.Timeout) + TimeSpan.FromSeconds(2) };
        }

        RunRules rules = spec.Rules with { Strategy = source, GridSolver = new PackingSolver() };
        return await ActorRun.RunAsync(spec with { Rules = rules }, options, onSteps, cancellation);
    }
}
