using CellSim.Core.Planning;

namespace CellSim.Optimization.Solving;

/// <summary>
/// Solves models with OR-Tools: GLOP first, and SCIP only if that leaves a switch undecided. It prints nothing. A model
/// shaped like the one before reuses the native model, so keep a solver for a run of like models, on one thread. Among
/// equal optima the choice can depend on earlier solves: for equal results, give a solver the same models in the same order.
/// </summary>
/// <param name="limits">For each solve.</param>
/// <param name="cancellation">Stops a running solve, which then throws.</param>
internal sealed class Solver(SolveLimits limits, CancellationToken cancellation) : IDisposable
{
    private const double Tolerance = 1e-7;

    private readonly NativeModel _relaxation = new(withSwitches: false, limits, cancellation);
    private readonly NativeModel _exact = new(withSwitches: true, limits, cancellation);

    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public Solution Solve(LinearModel model)
    {
        Solution relaxed = _relaxation.Solve(model);
        return relaxed.Status == SolveStatus.Infeasible
            || (relaxed.Status == SolveStatus.Optimal && TrySettleSwitches(model, relaxed.Values))
            ? relaxed
            : _exact.Solve(model);
    }

    /// <summary>The named requirements that an infeasible model misses when it misses the least, the worst first.</summary>
    public IReadOnlyList<(Requirement Requirement, double Amount)> Explain(LinearModel model)
    {
        (LinearModel elastic, IReadOnlyList<(Requirement Requirement, Linear Amount)> misses) = model.Elastic();
        return Missed(elastic.Relaxed()) is [_, ..] found ? found : Missed(elastic);

        (Requirement, double)[] Missed(LinearModel tried) => Solve(tried) is { Exists: true } solution
            ? [.. misses.Select(miss => (miss.Requirement, Amount: solution[miss.Amount]))
                .Where(miss => miss.Amount > Tolerance)
                .OrderByDescending(miss => miss.Amount)]
            : [];
    }

    public void Dispose()
    {
        _relaxation.Dispose();
        _exact.Dispose();
    }

    /// <summary>Sets each switch to 0 or 1 where that keeps all rows and costs nothing. Then the relaxation is exact.</summary>
    private static bool TrySettleSwitches(LinearModel model, double[] values)
    {
        if (!model.Variables.Any(variable => variable.IsSwitch))
        {
            return true;
        }

        ILookup<int, Row> rowsBySwitch = model.Rows
            .SelectMany(row => row.Terms.Where(term => model.Variables[term.Variable].IsSwitch), (row, term) => (row, term))
            .ToLookup(use => use.term.Variable, use => use.row);
        Linear objective = model.Objective;
        double bound = objective.ValueAt(values);
        for (int index = 0; index < values.Length; index++)
        {
            if (model.Variables[index].IsSwitch
                && !Fits(index, Math.Round(values[index])) && !Fits(index, 1 - values[index]))
            {
                return false;
            }
        }

        return objective.ValueAt(values) <= bound + (Tolerance * Math.Max(1, Math.Abs(bound)));

        bool Fits(int index, double value)
        {
            values[index] = value;
            return value >= model.Variables[index].Min && value <= model.Variables[index].Max && rowsBySwitch[index].All(row =>
                new Linear(row.Terms, 0).ValueAt(values) is var sum && sum >= row.Min - Tolerance && sum <= row.Max + Tolerance);
        }
    }
}
