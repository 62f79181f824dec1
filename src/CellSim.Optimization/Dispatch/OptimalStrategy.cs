using CellSim.Core.Flexibility;
using CellSim.Core.Planning;
using CellSim.Core.Strategies;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Dispatch;

/// <summary>
/// Shares the dispatch so that the forecast requests can be served with the least shortfall, as far as offers tell. Each
/// provider counts as a store: its power is its one-step offer, and by each time it can have given the most energy
/// that an entry of its curve amounts to until then. Among equally good splits it keeps near the longest-duration one.
/// </summary>
internal sealed class OptimalStrategy : IDispatchStrategy
{
    /// <summary>What a kW away from the longest-duration split costs, in kW of shortfall for a step.</summary>
    private const double DetourCost = 0.01;

    /// <summary>Each step further ahead counts this much less, because offers tell less about it.</summary>
    private const double Discount = 0.98;

    private readonly LongestDuration _fallback = new();

    public string Name => "optimal";

    public void Split(DispatchProblem problem, Span<double> setPointsKw)
    {
        _fallback.Split(problem, setPointsKw);
        if (HasNothingToGain(problem))
        {
            return;
        }

        var model = new LinearModel();
        (int First, int Steps)[] blocks = Blocks(problem.ForecastKw.Count);
        var now = new Linear[setPointsKw.Length];
        var later = new Linear[now.Length][];
        var costs = new List<Linear>();
        for (int index = 0; index < now.Length; index++)
        {
            Offer offer = problem.Offers[index];
            Linear more = model.Variable(0, offer.UpKw[0] - setPointsKw[index]), less =
                model.Variable(0, setPointsKw[index] - offer.DownKw[0]);
            now[index] = setPointsKw[index] + more - less;
            later[index] = LaterPowers(model, offer, now[index], blocks);
            costs.Add(DetourCost * (more + less));
        }

        model.Equal(Linear.Sum(now), problem.DispatchKw);
        foreach ((int block, (int first, int steps)) in blocks.Index())
        {
            Linear under = model.Variable(), over = model.Variable();
            model.Equal(Linear.Sum(later.Select(powers => powers[block])) + under - over, problem.ForecastKw.Skip(first).Take(
                steps).Average());
            costs.Add(steps * Math.Pow(Discount, first) * (under + over));
        }

        model.Minimise(Linear.Sum(costs));

        // A solver of its own, so that the answer depends on no earlier step.
        using var solver = new Solver(new SolveLimits(Gap: 0, TimeLimit: null), CancellationToken.None);
        if (solver.Solve(model) is { Status: SolveStatus.Optimal } solution)
        {
            Settle(solution[now], problem, setPointsKw);
        }
    }

    /// <summary>
    /// There is no choice, or the homes can hold the dispatch and every forecast request to the end of the horizon.
    /// </summary>
    private static bool HasNothingToGain(DispatchProblem problem) =>
        problem.Offers.Count == 1
        || problem.ForecastKw.All(kw => kw == 0)
        || Math.Abs(problem.DispatchKw) >= Math.Abs(problem.Total.Toward(problem.DispatchKw)[0])
        || problem.ForecastKw.Append(problem.DispatchKw).All(kw => problem.Total.StepsHeld(kw) == problem.Total.Steps);

    /// <summary>The forecast in blocks of 1, 1, 2, 2, 4, 4… steps, which keeps the programme small.</summary>
    private static (int First, int Steps)[] Blocks(int steps)
    {
        var blocks = new List<(int First, int Steps)>();
        for (int first = 0; first < steps; first += blocks[^1].Steps)
        {
            blocks.Add((first, Math.Min(1 << (blocks.Count / 2), steps - first)));
        }

        return [.. blocks];
    }

    /// <summary>A provider's power in each block. Energy is counted in kW times steps.</summary>
    private static Linear[] LaterPowers(LinearModel model, Offer offer, Linear now, (int First, int Steps)[] blocks)
    {
        var powers = new Linear[blocks.Length];
        (Linear given, double mostUp, double mostDown, int entry) = (now, 0, 0, 0);
        foreach ((int block, (int first, int steps)) in blocks.Index())
        {
            for (; entry <= first + steps; entry++)
            {
                mostUp = Math.Max(mostUp, (entry + 1) * offer.UpKw[entry]);
                mostDown = Math.Min(mostDown, (entry + 1) * offer.DownKw[entry]);
            }

            powers[block] = model.Variable(offer.DownKw[0], offer.UpKw[0]);
            given += steps * powers[block];
            model.Between(mostDown, given, mostUp);
        }

        return powers;
    }

    /// <summary>Takes the solution unless the solver's tolerances make it miss the dispatch.</summary>
    private static void Settle(double[] solvedKw, DispatchProblem problem, Span<double> setPointsKw)
    {
        double[] cleanKw =
            [.. solvedKw.Select((kw, index) => Math.Abs(kw) < Offer.NegligibleKw ? 0 : problem.Offers[index].Limit(kw))];
        if (Math.Abs(cleanKw.Sum() - problem.DispatchKw) < 10 * Offer.NegligibleKw)
        {
            cleanKw.CopyTo(setPointsKw);
        }
    }
}
