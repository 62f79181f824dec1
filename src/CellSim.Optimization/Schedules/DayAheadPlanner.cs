using CellSim.Core.Devices;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Schedules;
using CellSim.Core.Simulation;
using CellSim.Core.Tariffs;
using CellSim.Core.Time;
using CellSim.Optimization.Solving;
using NodaTime;

namespace CellSim.Optimization.Schedules;

/// <summary>
/// Plans one home's stores at the least cost, a calendar day at a time. Each day is solved with the
/// twelve hours after it, so that the stores are not emptied at midnight.
/// </summary>
/// <param name="otherKw">The home's net draw without the planned devices.</param>
/// <param name="devices">Those to plan, each with any baseline of its own, which gives its physics, COP and demand.</param>
/// <param name="tariff">The prices.</param>
/// <param name="time">The run's steps.</param>
internal sealed class DayAheadPlanner(double[] otherKw, IReadOnlyList<DeviceBaseline> devices, Tariff tariff, TimeGrid time)
{
    private static readonly Duration LookBeyond = Duration.FromHours(12);

    private readonly WholeStoreBaseline[] _baselines = [.. devices.Select(device => device.Storage).OfType<WholeStoreBaseline>()];
    private readonly WholeHeatingBaseline? _heating =
        devices.Select(device => WholeHeatingBaseline.Of(device.Spec, device.Context)).FirstOrDefault(one => one is not null);

    private delegate StretchPlan? PlanStretch(int first, int end, double[] startKwh, HeatLevels heatLevels);

    /// <summary>
    /// The days on which the solver failed. On them a battery follows self-consumption, and heat is made on demand.
    /// </summary>
    public int FailedDays { get; private set; }

    /// <summary>The devices in their order, each with its schedule.</summary>
    /// <param name="solve">Solves a day's linear program, which a single plain store does not need.</param>
    public DeviceSpec[] Plan(Func<LinearModel, Solution> solve)
    {
        StorageBaseline[] stores =
            Array.ConvertAll(_baselines, whole => new StorageBaseline(whole.Physics, whole.InitialKwh, time));
        double[][] powerKw = Array.ConvertAll(stores, _ => new double[time.Count]);
        (var heats, HeatLevels heatLevels) = (new Heats[_heating is null ? 0 : time.Count], _heating?.Initial ?? default);
        PlanStretch planStretch = ChooseMethod(solve);
        for (int first = 0, end; first < time.Count; first = end)
        {
            Instant midnight = time.Zone.AtStartOfDay(time.StartOf(first).InZone(time.Zone).Date.PlusDays(1)).ToInstant();
            end = Math.Min(time.Count, time.StepsCovering(midnight - time.Start));
            int lookedAt = Math.Min(time.Count, end + time.StepsCovering(LookBeyond));
            StretchPlan? plan = planStretch(first, lookedAt, Array.ConvertAll(stores, store => store.PlannedKwh), heatLevels);
            FailedDays += plan is null ? 1 : 0;
            for (int step = first; step < end; step++)
            {
                double drawKw = otherKw[step];
                if (_heating is { Physics: var physics })
                {
                    ref readonly PlannedHeating usual = ref _heating.Steps[step];
                    HeatLevels idle = physics.Idle(heatLevels, usual.Conditions);
                    heats[step] =
                        HeatingControl.Follow(physics, plan?.Heats[step - first] ?? usual.Heats, idle, usual.Conditions);
                    heatLevels = physics.End(idle, heats[step]).Held;
                    drawKw += HeatingPhysics.PowerFor(heats[step], usual.Conditions).TotalKw;
                }

                foreach ((int device, StorageBaseline store) in stores.Index())
                {
                    PlannedStep given = _baselines[device].Steps[step];
                    double wantedKw = plan?.PowerKw[device][step - first] ?? (store.Physics.MinKw < 0 ? -drawKw : 0);
                    drawKw += powerKw[device][step] =
                        store.Append(Math.Abs(wantedKw) < 1e-9 ? 0 : wantedKw, given.Gain, given.DemandKw);
                }
            }
        }

        var schedules = new Queue<double[]>(powerKw);
        return [.. devices.Select(device => device.Spec is HeatingSystemSpec system
            ? system with { GivenHeats = heats }
            : device.Spec with { GivenPowerKw = new Profile(schedules.Dequeue()) })];
    }

    /// <summary>Plans from one step up to before another, from what each store holds. Null if the solver failed.</summary>
    private PlanStretch ChooseMethod(Func<LinearModel, Solution> solve)
    {
        if (_baselines is not [var only] || _heating is not null)
        {
            var joint = new JointSchedule(_baselines, _heating, tariff, solve);
            return (first, end, startKwh, heatLevels) => joint.Plan(first, startKwh, heatLevels, otherKw[first..end]);
        }

        var course = new CheapestCourse(only, tariff);
        return (first, end, startKwh, _) =>
        {
            double[] powerKw = new double[end - first];
            course.Plan(first, startKwh[0], otherKw.AsSpan(first..end), powerKw);
            return new StretchPlan([powerKw], []);
        };
    }
}
