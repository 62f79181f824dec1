using CellSim.Core.Schedules;
using CellSim.Core.Simulation;
using CellSim.Core.Time;

namespace CellSim.Optimization.Schedules;

/// <summary>Prepares the homes that have devices on <c>price</c> to plan their schedules.</summary>
internal static class PriceSchedules
{
    /// <summary>
    /// So many planned days are remembered over all homes, at about 1 kB per device and day. Further runs of a small scenario
    /// then plan nothing anew.
    /// </summary>
    private const int RememberedHomeDays = 4000;

    /// <summary>Enough for equal homes in districts that run ahead of each other.</summary>
    private const int FewestRememberedDays = 4;

    /// <summary>Plans nothing yet. Each home plans its days as its run reaches them, and equal homes share them.</summary>
    /// <param name="spec">Under its stress, since homes plan on their forecast.</param>
    /// <param name="solver">In place of <see cref="ScheduleProgram"/>.</param>
    public static PortfolioSpec Prepare(PortfolioSpec spec, ScheduleSolver? solver = null)
    {
        IGrouping<HouseholdSpec, HouseholdSpec>[] groups =
            [.. spec.Households.Where(FollowsPrice).GroupBy(home => home, new EqualHomes(spec.Rules))];
        var byHome = new Dictionary<string, ScheduledHome>();
        foreach (IGrouping<HouseholdSpec, HouseholdSpec> equal in groups)
        {
            var shared = new ScheduledHome(
                MeterForecast.FixedKwOf(equal.Key, spec.Rules),
                [.. equal.Key.Devices.Select(device => (device, equal.Key.ContextOf(device, spec.Rules)))],
                solver ?? ScheduleProgram.Solve,
                Math.Max(equal.Count() > 1 ? FewestRememberedDays : 1, RememberedHomeDays / groups.Length));
            foreach (HouseholdSpec home in equal)
            {
                byHome.Add(home.FullName, shared);
            }
        }

        return groups.Length == 0
            ? spec
            : spec.WithHouseholds(home => home with { OnPrice = byHome.GetValueOrDefault(home.FullName) });
    }

    /// <summary>
    /// Plans the whole period at once, for work that goes through each baseline many times. Also returns the home-days on which
    /// the solver failed.
    /// </summary>
    /// <param name="spec">Under its stress.</param>
    /// <param name="threads">Homes are planned side by side.</param>
    /// <param name="showProgress">Gets the share that is done.</param>
    /// <param name="cancellation">Stops the planning.</param>
    public static (PortfolioSpec Spec, int FailedDays) PlanAll(
        PortfolioSpec spec, int threads, Action<double> showProgress, CancellationToken cancellation)
    {
        spec = Prepare(spec, (home, guideKw) => ScheduleProgram.Solve(home, guideKw, cancellation));
        ScheduledHome[] homes = [.. spec.Households.Select(home => home.OnPrice).OfType<ScheduledHome>()];
        Dictionary<ScheduledHome, HomeSchedule> schedules =
            homes.Distinct().ToDictionary(home => home, home => new HomeSchedule(home));
        int done = 0;
        Parallel.ForEach(
            schedules.Values, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
            schedule =>
        {
            schedule.PlanAll();
            showProgress((double)Interlocked.Increment(ref done) / schedules.Count);
        });
        return (
            spec.WithHouseholds(home => home.OnPrice is null ? home : home.Following(schedules[home.OnPrice])),
            homes.Sum(home => schedules[home].FailedDays));
    }

    public static bool AreNeeded(PortfolioSpec spec) => spec.Households.Any(FollowsPrice);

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
