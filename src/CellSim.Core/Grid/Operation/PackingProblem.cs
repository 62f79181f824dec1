namespace CellSim.Core.Grid.Operation;

/// <summary>A linear programme: the largest sum of amounts, each from zero to its bound, within every row's budget.</summary>
/// <param name="Bounds">One per amount.</param>
/// <param name="Rows">Each has a weight per amount.</param>
/// <param name="Budgets">One per row; never negative, so that zero is feasible.</param>
internal readonly record struct PackingProblem(double[] Bounds, IReadOnlyList<double[]> Rows, IReadOnlyList<double> Budgets);

/// <summary>Solves a <see cref="PackingProblem"/> to its optimum. Safe on any thread; keeps no state between calls.</summary>
internal interface IPackingSolver
{
    /// <summary>False, with the amounts unchanged, if it fails.</summary>
    bool TrySolve(PackingProblem problem, Span<double> amounts);
}
