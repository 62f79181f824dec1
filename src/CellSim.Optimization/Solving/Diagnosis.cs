using CellSim.Core.Planning;
using CellSim.Core.Time;

namespace CellSim.Optimization.Solving;

/// <summary>Says in users' terms why a model has no solution.</summary>
internal static class Diagnosis
{
    private const int MostNamed = 3;

    public static NoSolutionException Of(Solver solver, LinearModel model, Solution solution, TimeGrid time) => new(
        solution.Status,
        solution.Status switch
        {
            SolveStatus.Infeasible => Describe(solver.Explain(model), time),
            SolveStatus.NoSolutionInTime => "The solver found no solution within its time limit. Raise solver.time_limit.",
            _ => "The solver met numerical trouble. Look for sizes, prices or series of an extreme scale.",
        });

    /// <summary>Sums up misses, which come with the worst first.</summary>
    public static string Describe(IReadOnlyList<(Requirement Requirement, double Amount)> misses, TimeGrid time)
    {
        string[] sentences = [.. misses.GroupBy(miss => miss.Requirement.What).Take(MostNamed).Select(group =>
        {
            (Requirement worst, double amount) = group.First();
            return $"{char.ToUpperInvariant(worst.What[0])}{worst.What[1..]} can't be met: the nearest solution misses it in "
                + $"{group.DistinctBy(miss => miss.Requirement.Step).Count()} of its steps, by up to {amount:G3} {worst.Unit} "
                + $"at {time.Format(time.StartOf(worst.Step))}.";
        })];
        return sentences is [] ? "The devices' own limits can't be kept together." : string.Join(' ', sentences);
    }
}
