using System.Numerics;
using CellSim.Core.Grid.Flow;

namespace CellSim.Core.Grid.Operation;

/// <summary>What each element of a grid went through in a run. Elements are the branches followed by the nodes.</summary>
internal sealed class GridTotals(PreparedGrid grid)
{
    public ElementExtremes Actual { get; } = new(grid);

    public ElementExtremes Baseline { get; } = new(grid);

    public ElementCounts[] Counts { get; } = new ElementCounts[grid.Branches.Length + grid.Network.Nodes.Count];

    /// <summary>How often the fast method was not good enough for an offer.</summary>
    public int SolverCalls { get; set; }
}

/// <summary>Steps in which an element's limit changed the dispatch, or was violated.</summary>
internal record struct ElementCounts(int BindingSteps, int BaselineViolationSteps, int CausedViolationSteps);

/// <summary>The extremes that each element has seen.</summary>
internal sealed class ElementExtremes(PreparedGrid grid)
{
    public GridExtremes[] ByElement { get; } =
        [.. Enumerable.Repeat(GridExtremes.None, grid.Branches.Length + grid.Network.Nodes.Count)];

    /// <summary>Notes a solved flow, and returns its own extremes and its loss.</summary>
    public (GridExtremes Extremes, double LossKw) Record(PowerFlow flow)
    {
        (GridExtremes all, double lossKw, int branches) = (GridExtremes.None, 0, grid.Branches.Length);
        for (int element = 0; element < ByElement.Length; element++)
        {
            GridExtremes seen = GridExtremes.None;
            if (element < branches)
            {
                (Complex fromKva, Complex toKva) = flow.Power(element);
                lossKw += fromKva.Real + toKva.Real;
                seen = seen with { MaxLoading = flow.Loading(element) };
            }
            else if (grid.IsSupplied(element - branches))
            {
                double voltagePu = flow.VoltagePu(element - branches);
                seen = new GridExtremes(voltagePu, voltagePu, 0);
            }

            ByElement[element] = ByElement[element].With(seen);
            all = all.With(seen);
        }

        return (all, lossKw);
    }
}
