using CellSim.Core.Planning;
using CellSim.Core.Planning.SiteOperation;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.SiteOperation;

/// <summary>Runs each concept under each tariff by rolling horizon.</summary>
internal static class OperationRun
{
    /// <exception cref="NoSolutionException">A concept can't meet the demands.</exception>
    public static OperatedCase[] Run(OperationStudy study, Workers workers) => workers.Map(
        "Operating each concept under each tariff",
        [.. study.Concepts.SelectMany(_ => study.Tariffs, (concept, tariff) => (concept, tariff))],
        (job, showProgress) =>
        {
            using Solver solver = workers.NewSolver(study.Limits);
            return Operate(solver, study, job.concept, job.tariff, showProgress);
        });

    private static OperatedCase Operate(
        Solver solver, OperationStudy study, Concept concept, SiteTariff tariff, Action<double> showProgress)
    {
        var steps = new List<PlantStep>(study.Time.Count);
        SolveQuality quality = default;

        // With nothing to store, later steps can't change earlier ones.
        int windowSteps = study.KeptSteps + (concept.HasStorage ? study.LookAheadSteps : 0);
        while (study.Time.Count - steps.Count is > 0 and var left)
        {
            var window = new PlantModel(study, concept, tariff, steps.Count, Math.Min(left, windowSteps), steps.LastOrDefault());
            Solution solution = solver.Solve(window.Model);
            if (!solution.Exists)
            {
                throw new NoSolutionException(
                    solution.Status,
                    $"In the concept '{concept.Name}' under the tariff '{tariff.Name}': "
                    + Diagnosis.Of(solver, window.Model, solution, study.Time).Message
                    + (concept.HasStorage && steps.Count > 0 ? " If a store could cover it, raise rolling.look_ahead." : ""));
            }

            steps.AddRange(Enumerable.Range(0, Math.Min(left, study.KeptSteps)).Select(at => window.Read(solution, at)));
            quality = quality.And(solution.Quality);
            showProgress((double)steps.Count / study.Time.Count);
        }

        return new OperatedCase(study, concept, tariff, steps, quality);
    }
}
