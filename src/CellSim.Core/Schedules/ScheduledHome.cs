using CellSim.Core.Devices;

namespace CellSim.Core.Schedules;

/// <summary>
/// A home with devices on price, as it forecasts itself. Equal homes share one, on any threads and in any runs of a scenario. It
/// remembers the days that were planned last, so that only the first home to need a day plans it.
/// </summary>
/// <param name="fixedKw">For a step, the load minus the PV that is no device.</param>
/// <param name="devices">All of the home's, in its order.</param>
/// <param name="solver">For what needs a general solver. Its answer must depend on nothing but the question.</param>
/// <param name="rememberedDays">At least one.</param>
internal sealed class ScheduledHome(
    Func<int, double> fixedKw, (DeviceSpec Spec, DeviceContext Context)[] devices, ScheduleSolver solver, int rememberedDays)
{
    private readonly OrderedDictionary<int, (ScheduledDay Before, ScheduledDay Day)> _recent = [];

    public Func<int, double> FixedKw => fixedKw;

    public IReadOnlyList<(DeviceSpec Spec, DeviceContext Context)> Devices => devices;

    public IEnumerable<(DeviceSpec Spec, DeviceContext Context)> OnPrice => devices.Where(device => device.Spec.FollowsPrice);

    public DeviceRules Rules => devices[0].Context.Rules;

    public ScheduleSolver Solver => solver;

    /// <summary>The day that follows another: a remembered one, or else one from the planner.</summary>
    public ScheduledDay After(ScheduledDay before, DayAheadPlanner planner)
    {
        lock (_recent)
        {
            if (_recent.TryGetValue(before.End, out var known) && known.Before.EndsLike(before))
            {
                return known.Day;
            }

            ScheduledDay day = planner.After(before);
            _recent[before.End] = (before, day);
            if (_recent.Count > rememberedDays)
            {
                _recent.RemoveAt(0);
            }

            return day;
        }
    }
}
