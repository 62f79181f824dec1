namespace CellSim.Core.Strategies;

/// <summary>Every provider gives the same share of its one-step offer.</summary>
internal sealed class Proportional : IDispatchStrategy
{
    public string Name => "proportional";

    public void Split(DispatchProblem problem, Span<double> setPointsKw)
    {
        double totalKw = problem.Total.Toward(problem.DispatchKw)[0];
        double share = totalKw == 0 ? 0 : Math.Min(1, problem.DispatchKw / totalKw);
        for (int index = 0; index < setPointsKw.Length; index++)
        {
            setPointsKw[index] = share * problem.Offers[index].Toward(problem.DispatchKw)[0];
        }
    }
}
