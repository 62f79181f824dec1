using CellSim.Core.Devices;

namespace CellSim.Core.Schedules;

/// <summary>
/// A home's price schedule in one run. A day is planned when a device first asks for one of its steps. Once the last is planned
/// it changes no more, and any thread may read it.
/// </summary>
internal sealed class HomeSchedule(ScheduledHome home)
{
    private readonly DayAheadPlanner _planner = new(home);
    private ScheduledDay[] _days = [ScheduledDay.Blank];
    private int _firstEnd;

    /// <summary>Of the days planned so far, those on which the solver failed.</summary>
    public int FailedDays => _days[^1].FailedDays;

    /// <summary>The home's devices, with those on price following this schedule.</summary>
    public DeviceSpec[] HandTo(IEnumerable<DeviceSpec> devices)
    {
        int onPrice = 0;
        return [.. devices.Select(device => device.FollowsPrice ? device with { Schedule = new Part(this, onPrice++) } : device)];
    }

    public void PlanAll() => DayOf(home.Rules.Time.Count - 1);

    /// <summary>Lets go of the days that end before a step, apart from the last planned.</summary>
    public void ForgetBefore(int step)
    {
        while (_firstEnd <= step && _days.Length > 1)
        {
            _days = _days[1..];
            _firstEnd = _days[0].End;
        }
    }

    /// <summary>A checkpoint from before schedules were stored has no days. They are then planned anew from the first.</summary>
    public void Persist(Archive archive)
    {
        _days = archive.List("price_schedule", _days, ScheduledDay.Blank, ScheduledDay.Layout);
        _firstEnd = _days[0].End;
    }

    private ScheduledDay DayOf(int step)
    {
        while (_days[^1].End <= step)
        {
            _days = [.. _days, home.After(_days[^1], _planner)];
        }

        (int below, int above) = (0, _days.Length - 1);
        while (below < above)
        {
            int middle = (below + above) / 2;
            (below, above) = _days[middle].End <= step ? (middle + 1, above) : (below, middle);
        }

        return _days[below];
    }

    private sealed class Part(HomeSchedule schedule, int device) : IDeviceSchedule
    {
        // The day that was read last. Threads that share a whole schedule may overwrite it, so it is read only once.
        private Stretch _last = new(0, 0, [], 0);

        public ReadOnlySpan<double> At(int step)
        {
            Stretch last = _last;
            if (step < last.First || step >= last.End)
            {
                ScheduledDay day = schedule.DayOf(step);
                double[] valuesKw = day.ValuesKw[device];
                _last = last = new Stretch(day.First, day.End, valuesKw, valuesKw.Length / (day.End - day.First));
            }

            return last.ValuesKw.AsSpan((step - last.First) * last.ValuesPerStep, last.ValuesPerStep);
        }

        private sealed record Stretch(int First, int End, double[] ValuesKw, int ValuesPerStep);
    }
}
