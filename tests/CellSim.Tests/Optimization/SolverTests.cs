using CellSim.Core.Planning;
using CellSim.Optimization.Solving;

namespace CellSim.Tests.Optimization;

public sealed class SolverTests
{
    [Fact]
    public void A_reused_solver_follows_changed_factors_and_bounds()
    {
        using var solver = new Solver(new SolveLimits(), CancellationToken.None);
        for (int round = 0; round < 250; round++)
        {
            // Either item fits, and both never do.
            var model = new LinearModel();
            Linear first = model.Switch(), second = model.Switch();
            model.AtMost(((2 + round) * first) + ((3 + round) * second), 4 + round);
            model.Minimise(-(first + ((round % 2 == 0 ? 2 : 0.5) * second)));

            Assert.Equal(round % 2 == 0 ? -2 : -1, solver.Solve(model)[model.Objective], 1e-9);
        }
    }

    [Fact]
    public void An_infeasible_model_names_what_it_misses()
    {
        using var solver = new Solver(new SolveLimits(), CancellationToken.None);
        var model = new LinearModel();
        var demand = new Requirement("the heat demand", "kW", 7);
        model.Equal(model.Variable(0, 3), 5, demand);
        model.Equal(model.Variable(0, 3), 2, demand with { Step = 8 });

        Assert.Equal(SolveStatus.Infeasible, solver.Solve(model).Status);
        Assert.Equal([(demand, 2.0)], solver.Explain(model));
    }

    [Fact]
    public void A_time_limit_gives_the_best_solution_with_its_gap()
    {
        using var solver = new Solver(new SolveLimits(0, TimeSpan.FromSeconds(0.5)), CancellationToken.None);

        Solution solution = solver.Solve(MarketSplit());

        Assert.Equal(SolveStatus.TimeLimit, solution.Status);
        Assert.True(solution.Exists && solution.Quality.Gap > 0);
    }

    [Fact]
    public void Cancelling_stops_a_solve_that_would_take_hours()
    {
        using var cancellation = new CancellationTokenSource(300);
        using var solver = new Solver(new SolveLimits(0), cancellation.Token);

        Assert.Throws<OperationCanceledException>(() => solver.Solve(MarketSplit()));
    }

    /// <summary>Small, with solutions that are easy to find and an optimum that is very hard to prove.</summary>
    private static LinearModel MarketSplit()
    {
        var random = new Random(1);
        var model = new LinearModel();
        Linear[] chosen = [.. Enumerable.Range(0, 60).Select(_ => model.Switch())];
        model.Minimise(Linear.Sum(7, _ =>
        {
            double[] weights = Array.ConvertAll(chosen, _ => (double)random.Next(100));
            Linear under = model.Variable(), over = model.Variable();
            model.Equal(Linear.Sum(60, item => weights[item] * chosen[item]) + under - over, Math.Floor(weights.Sum() / 2));
            return under + over;
        }));
        return model;
    }
}
