using CellSim.Core.Indicators;
using CellSim.Core.Simulation;

namespace CellSim.Reporting.Grids;

/// <summary>The keys that a grid adds to a run's summary.json; docs/grids.md defines them.</summary>
internal static class GridSummary
{
    private const int MostElementsListed = 5;

    public static object Of(GridIndicators grid, PortfolioSpec spec, IReadOnlyList<DistrictTotals> totals) => new
    {
        grid.BaselineViolationSteps,
        grid.CausedViolationSteps,
        grid.DispatchViolationSteps,
        grid.ReboundViolationSteps,
        grid.WorsenedViolationSteps,
        grid.ActualViolationSteps,
        grid.WithheldKwh,
        grid.ReliefKwh,
        grid.DimmedKwh,
        grid.Actual.MinVoltagePu,
        grid.Actual.MaxVoltagePu,
        grid.Actual.MaxLoading,
        BaselineMinVoltagePu = grid.Baseline.MinVoltagePu,
        BaselineMaxVoltagePu = grid.Baseline.MaxVoltagePu,
        BaselineMaxLoading = grid.Baseline.MaxLoading,
        GridLossKwh = grid.LossKwh,
        BaselineGridLossKwh = grid.BaselineLossKwh,
        GridSolverCalls = totals.Sum(district => district.Grid?.SolverCalls ?? 0),
        BindingElements = GridElement.MostBinding(GridElement.All(spec, totals)).Take(MostElementsListed).Select(element => new
        {
            District = element.District.Name,
            Element = element.Name,
            element.Counts.BindingSteps,
            element.Counts.CausedViolationSteps,
        }),
    };
}
