using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Tariffs;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Schedules;

/// <summary>
/// Plans one home's stores at the least cost, a calendar day at a time. Each day is solved with the twelve hours after it, so
/// that the stores are not emptied at midnight. If the solver fails, a battery follows self-consumption for that day, and heat is
/// made on demand.
/// </summary>
internal sealed class DayAheadPlanner(ScheduledHome home)
{
    private const double RoundingKw = 1e-9;
    private static readonly Duration LookBeyond = Duration.FromHours(12);

    private readonly TimeGrid _time = home.Rules.Time;
    private readonly SchedulableStore[] _stores =
        [.. home.OnPrice.Select(device => (device.Spec as ISchedulable)?.StoreIn(device.Context)).OfType<SchedulableStore>()];

    private readonly int _heatingIndex = home.OnPrice.ToList().FindIndex(device => device.Spec is ISchedulableSystem);

    // A home whose days an equal one plans never needs these.
    private DrawOutlook? _draw;
    private ISystemOutlook? _heating;

    /// <summary>Ask for the days in their order. Some may be left out.</summary>
    /// <param name="before">The day before, or <see cref="ScheduledDay.Blank"/> at the start of the run.</param>
    public ScheduledDay After(ScheduledDay before)
    {
        int first = before.End;
        Instant midnight = _time.Zone.AtStartOfDay(_time.StartOf(first).InZone(_time.Zone).Date.PlusDays(1)).ToInstant();
        int end = Math.Min(_time.Count, _time.StepsCovering(midnight - _time.Start));
        HomeStretch stretch = StretchAfter(before, Math.Min(_time.Count, end + _time.StepsCovering(LookBeyond)));
        StoreStretch[] usable = [.. stretch.Stores.Select((store, index) => store.Above(_stores[index].LeastKwh))];
        StretchPlan? plan = CheapestSchedule.Of(stretch with { Stores = usable }, home.Solver);

        // The devices will keep to their limits, so the next day starts from where that takes them.
        (double[] drawKw, double[] endKwh) = (stretch.OtherKw[..(end - first)], new double[_stores.Length]);
        (double[] ValuesKw, double[] EndKwh)? heating = stretch.Heating?.Follow(plan?.HeatsKw, drawKw);
        var valuesKw = new List<double[]>();
        for (int store = 0; store < _stores.Length; store++)
        {
            double[]? plannedKw = plan?.PowerKw[store] ?? OnDemandKw(usable[store]);
            valuesKw.Add(Follow(stretch.Stores[store], plannedKw, drawKw, out endKwh[store]));
        }

        if (heating is var (heatsKw, _))
        {
            valuesKw.Insert(_heatingIndex, heatsKw);
        }

        int failedDays = before.FailedDays + (plan is null ? 1 : 0);
        return new ScheduledDay(first, end, [.. valuesKw], endKwh, heating?.EndKwh ?? [], failedDays);
    }

    /// <summary>The least power that serves a heater's demand. Null for a battery.</summary>
    private static double[]? OnDemandKw(StoreStretch store)
    {
        double storedKwh = store.StartKwh;
        return store.Physics.MinKw < 0
            ? null
            : [.. store.Steps.Select((_, step) => store.Take(step, -store.IdleKwh(step, storedKwh), ref storedKwh))];
    }

    /// <summary>Returns the power in each step, and adds it to the draw. Without a plan, it balances the draw.</summary>
    private double[] Follow(StoreStretch store, double[]? plannedKw, double[] drawKw, out double endKwh)
    {
        (var baseline, double[] powerKw) = (new StorageBaseline(store.Physics, store.StartKwh, _time), new double[drawKw.Length]);
        for (int step = 0; step < drawKw.Length; step++)
        {
            double wantedKw = plannedKw?[step] ?? -drawKw[step];
            (double gain, double demandKw) = store.Steps[step];
            drawKw[step] += powerKw[step] = baseline.Append(Math.Abs(wantedKw) < RoundingKw ? 0 : wantedKw, gain, demandKw);
        }

        endKwh = baseline.PlannedKwh;
        return powerKw;
    }

    private HomeStretch StretchAfter(ScheduledDay before, int end)
    {
        (int first, Tariff tariff) = (before.End, home.Rules.Tariff);
        T[] Each<T>(Func<int, T> at)
        {
            var values = new T[end - first];
            for (int index = 0; index < values.Length; index++)
            {
                values[index] = at(first + index);
            }

            return values;
        }

        _draw ??= new DrawOutlook(home);
        if (_heating is null && _heatingIndex >= 0
            && home.OnPrice.ElementAt(_heatingIndex) is (ISchedulableSystem system, var context))
        {
            _heating = system.OutlookIn(context);
        }

        return new HomeStretch(
            _draw.Over(first, end),
            Each(tariff.Import.At),
            Each(tariff.Export.At),
            [.. _stores.Select((store, index) =>
                new StoreStretch(store.Physics, first == 0 ? store.InitialKwh : before.EndKwh[index], Each(store.At)))],
            _heating?.Over(first, end, before.HeatingEndKwh));
    }
}
