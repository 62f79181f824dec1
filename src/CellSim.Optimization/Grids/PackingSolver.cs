using CellSim.Core.Grid.Operation;
using CellSim.Core.Planning;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Grids;

/// <summary>Solves with GLOP. Each problem gets a solver of its own, so that no answer depends on an earlier one.</summary>
internal sealed class PackingSolver : IPackingSolver
{
    public bool TrySolve(PackingProblem problem, Span<double> amounts)
    {
        var model = new LinearModel();
        Linear[] variables = Array.ConvertAll(problem.Bounds, bound => model.Variable(0, bound));
        foreach ((double[] weights, double budget) in problem.Rows.Zip(problem.Budgets))
        {
            double scale = weights.Max(Math.Abs);
            if (scale > 0)
            {
                model.AtMost(Linear.Sum(variables.Length, index => weights[index] / scale * variables[index]), budget / scale);
            }
        }

        model.Minimise(-Linear.Sum(variables));
        using var solver = new Solver(new SolveLimits(Gap: 0, TimeLimit: null), CancellationToken.None);
        Solution solution = solver.Solve(model);
        if (solution.Status != SolveStatus.Optimal)
        {
            return false;
        }

        solution[variables].CopyTo(amounts);
        return true;
    }
}
