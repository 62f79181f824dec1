using CellSim.Core.Devices;
using CellSim.Core.Planning;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Schedules;

/// <summary>
/// Works out the <c>price</c> schedules before a run, and hands them to their devices as given power. The baseline does
/// not depend on any request, so this needs doing only once, and only once for equal homes.
/// </summary>
internal static class PriceSchedules
{
    /// <summary>Per day's solve. There is no time limit, since reaching one would make equal runs differ.</summary>
    private static readonly SolveLimits Limits = new(Gap: 1e-3, TimeLimit: null);

    public static bool AreNeeded(PortfolioSpec spec) => spec.Households.Any(FollowsPrice);

    /// <param name="spec">Under its stress, since homes plan on their forecast.</param>
    /// <param name="threads">Homes are planned side by side.</param>
    /// <param name="showProgress">Gets the share that is done.</param>
    /// <param name="cancellation">Stops the planning.</param>
    public static PortfolioSpec Apply(
        PortfolioSpec spec, int threads, Action<double> showProgress, CancellationToken cancellation)
    {
        IGrouping<HouseholdSpec, HouseholdSpec>[] groups =
            [.. spec.Households.Where(FollowsPrice).GroupBy(home => home, new EqualHomes(spec.Rules))];
        var plans = new (DeviceSpec[] Devices, int FailedDays)[groups.Length];
        int done = 0;
        Parallel.For(
            0, groups.Length, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, index =>
        {
            using var solver = new Solver(Limits, cancellation);
            plans[index] = Plan(groups[index].Key, spec.Rules, solver.Solve);
            showProgress((double)Interlocked.Increment(ref done) / groups.Length);
        });
        Dictionary<string, (DeviceSpec[] Devices, int FailedDays)> byHome =
            groups.SelectMany((group, index) => group.Select(home => (home.FullName, plans[index]))).ToDictionary();
        return spec.WithHouseholds(
            home => byHome.TryGetValue(home.FullName, out var plan) ? home with { Devices = plan.Devices } : home) with
        {
            FailedScheduleDays = byHome.Values.Sum(plan => plan.FailedDays),
        };
    }

    /// <summary>The home's devices with their schedules, and the days on which the solver failed.</summary>
    public static (DeviceSpec[] Devices, int FailedDays) Plan(
        HouseholdSpec home, RunRules rules, Func<LinearModel, Solution> solve)
    {
        var baseline = HomeBaseline.Of(home, rules);

        // A battery on self-consumption follows the planned devices, so they can't plan on it.
        double[][] knownKw = [.. baseline.Devices
            .Where(device => device.Spec is { FollowsPrice: false, FollowsHomeDraw: false })
            .Select(device => device.PowerKw)];
        DeviceBaseline[] planned = [.. baseline.Devices.Where(device => device.Spec.FollowsPrice)];
        var planner = new DayAheadPlanner(
            [.. baseline.FixedKw.Select(
                (kw, step) => kw + knownKw.Sum(device => device[step]))], planned, rules.Tariff, rules.Time);
        var schedules = new Queue<DeviceSpec>(planner.Plan(solve));
        DeviceSpec[] devices = [.. home.Devices.Select(device => device.FollowsPrice ? schedules.Dequeue() : device)];
        return (devices, planner.FailedDays);
    }

    private static bool FollowsPrice(HouseholdSpec home) => home.Devices.Any(device => device.FollowsPrice);

    /// <summary>Homes with the same series and devices, unless something in their baseline is drawn by their name.</summary>
    private sealed class EqualHomes(RunRules rules) : IEqualityComparer<HouseholdSpec>
    {
        private readonly bool _forecastsDiffer = rules.Stress.Forecast.AffectsMeter || rules.Stress.Forecast.Heat > 0;

        public bool Equals(HouseholdSpec? x, HouseholdSpec? y) =>
            x is not null && y is not null && KeyOf(x) == KeyOf(y) && x.Devices.SequenceEqual(y.Devices);

        public int GetHashCode(HouseholdSpec obj) => obj.Devices.Aggregate(KeyOf(obj).GetHashCode(), HashCode.Combine);

        private (Profile?, Profile?, string?) KeyOf(HouseholdSpec home) =>
            (home.LoadKw, home.PvKw, _forecastsDiffer || home.Devices.Any(device => device.DependsOnName) ? home.FullName : null);
    }
}
