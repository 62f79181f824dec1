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
        OperatedDay?[] days = [.. workers.Map("Trying the design on every day", jobs, job =>
        {
            using Solver solver = workers.NewSolver(limits);
            return Array.ConvertAll(job, day => Operate(solver, site, design.Sizes, day));
        }).SelectMany(job => job)];
        return new FullPeriodCheck(
            PerYear(days.Select(CostOf)),
            PerYear(represented.Days.Select(day => day.Weight * CostOf(days[day.Index]))),
            site.PeriodsPerYear * days.Sum(day => day?.UnmetHeatKwh ?? 0),
            days.Count(day => day?.UnmetHeatKwh > 0),
            days.Count(day => day is null));

        double? CostOf(OperatedDay? day) => day is null ? null : site.EnergyCost(day.Schedule);

        double? PerYear(IEnumerable<double?> costs) => site.PeriodsPerYear * costs.Aggregate((sum, cost) => sum + cost);
    }

    private static OperatedDay? Operate(Solver solver, Site site, Sizes sizes, int day)
    {
        if (site.Grid is not null && Operate(solver, site with { Grid = null }, sizes, day) is { } free
            && Replay.SurelyKeepsGrid(site, free.Schedule))
        {
            return free;
        }

        var model = new LinearModel();
        var setting = new Setting(site, site.StepsOf(day), component => sizes[component]) { MayLeaveHeatUnmet = true };
        var operated = new SiteModel(model, setting);
        Linear unmetKwh = site.Time.StepHours * Linear.Sum(operated.Buildings.SelectMany(building => building.UnmetHeatKw));
        model.Minimise(operated.NewEnergyCost() + (UnmetHeatCostPerKwh * unmetKwh));
        return solver.Solve(model.Relaxed()) is { Status: SolveStatus.Optimal } solution
            ? new OperatedDay(operated.Read(solution), solution[unmetKwh] > NegligibleKwh ? solution[unmetKwh] : 0)
            : null;
    }

    private sealed record OperatedDay(Operation Schedule, double UnmetHeatKwh);
}
