using CellSim.Core.Planning;
using CellSim.Core.Planning.Days;
using CellSim.Core.Planning.Design;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Design;

/// <summary>Tries sizes on every day of the period. Switches are relaxed, which makes each day a quick linear program.</summary>
internal static class FullPeriod
{
    private const int DaysPerJob = 16;
    private const double UnmetHeatCostPerKwh = 1000;
    private const double NegligibleKwh = 1e-4;

    public static FullPeriodCheck Check(Workers workers, SolveLimits limits, DesignCase design, RepresentativeDays represented)
    {
        Site site = design.Site;
        int[][] jobs = [.. Enumerable.Range(0, site.DayCount).Chunk(DaysPerJob)];
        DayTotals?[] days = [.. workers.Map("Trying the design on every day", jobs, job =>
        {
            using Solver solver = workers.NewSolver(limits);
            return Array.ConvertAll(job, day => Operate(solver, site, design.Sizes, day));
        }).SelectMany(job => job)];
        return new FullPeriodCheck(
            PerYear(days.Select(day => day?.Cost)),
            PerYear(represented.Days.Select(day => day.Weight * days[day.Index]?.Cost)),
            site.PeriodsPerYear * days.Sum(day => day?.UnmetHeatKwh ?? 0),
            days.Count(day => day?.UnmetHeatKwh > 0),
            days.Count(day => day is null));

        double? PerYear(IEnumerable<double?> costs) => site.PeriodsPerYear * costs.Aggregate((sum, cost) => sum + cost);
    }

    private static DayTotals? Operate(Solver solver, Site site, Sizes sizes, int day)
    {
        var model = new LinearModel();
        var setting = new Setting(site, site.StepsOf(day), component => sizes[component]) { MayLeaveHeatUnmet = true };
        var operated = new SiteModel(model, setting);
        Linear unmetKwh = site.Time.StepHours * Linear.Sum(operated.Buildings.SelectMany(building => building.UnmetHeatKw));
        model.Minimise(operated.NewEnergyCost() + (UnmetHeatCostPerKwh * unmetKwh));
        return solver.Solve(model.Relaxed()) is { Status: SolveStatus.Optimal } solution
            ? new DayTotals(site.EnergyCost(operated.Read(solution)), solution[unmetKwh] > NegligibleKwh ? solution[unmetKwh] : 0)
            : null;
    }

    private sealed record DayTotals(double Cost, double UnmetHeatKwh);
}
