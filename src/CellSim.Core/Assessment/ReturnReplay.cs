using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Assessment;

/// <summary>
/// Replays each day's request in a home that is on schedule, and matches the return against the opposite requests of the
/// next 24 hours. In each step the stores share in proportion to what they can do; PV is curtailed only for the rest.
/// </summary>
internal sealed class ReturnReplay
{
    private readonly GaplessHome _home;
    private readonly HomeOnSchedule _schedule;
    private readonly HomeBaseline _baseline;
    private readonly TimeGrid _time;
    private readonly double[] _requestKw;

    private ReturnReplay(HouseholdSpec home, RunRules rules, double[] requestKw)
    {
        _home = new GaplessHome(home);
        _schedule = new HomeOnSchedule(_home, rules);
        _baseline = HomeBaseline.Of(_home.Spec, rules);
        (_time, _requestKw) = (rules.Time, requestKw);
    }

    /// <summary>
    /// The papers' return is that of plain stores, which a building or a compressor with several stores is not.
    /// </summary>
    public static bool LeavesOut(HouseholdSpec home) => home.Devices.Any(device => device.HasSeveralStores);

    /// <summary>A home without a flexible device has no days, nor has one that is left out.</summary>
    public static ReturnDay[] Of(
        HouseholdSpec home, RunRules rules, double[] requestKw, IReadOnlyList<DailyRequest> requests, bool traced)
    {
        if (home.Devices.Count == 0 || LeavesOut(home))
        {
            return [];
        }

        var replay = new ReturnReplay(home, rules, requestKw);
        return [.. requests.Select(request => replay.Replay(request, traced))];
    }

    private ReturnDay Replay(DailyRequest request, bool traced)
    {
        int first = request.FirstStep, end = Math.Min(_time.Count, request.EndStep + _time.StepsCovering(Duration.FromDays(1)));
        int[] devices = [.. Enumerable.Range(0, _baseline.Devices.Count)];
        if (devices.Any(device => _home.KnownSteps(device, first) < end - first)
            || _requestKw.AsSpan(first..end).Contains(double.NaN))
        {
            return new ReturnDay(request, DayOutcome.Gap);
        }

        _schedule.MoveTo(first);
        ReplayedStore[] stores = [.. devices.Select(StoreOf).OfType<ReplayedStore>()];
        int[] curtailable = [.. devices.Where(device => _baseline.Devices[device].Storage is null)];
        double curtailedKwh = 0, returnedKwh = 0;
        for (int step = first; step < request.EndStep; step++)
        {
            double askedKw = _requestKw[step];
            double storesKw = Share(step, stores, store => store.CanProvideKw(askedKw), isReturn: false);
            double outputKw = curtailable.Sum(device =>
                step == first ? _schedule.OfferOf(device, 1).DownKw[0] : _baseline.Devices[device].PowerKw[step]);
            double curtailedKw = Math.Min(0, Math.Max(askedKw - storesKw, outputKw));
            if (storesKw + curtailedKw == 0 || !Requests.IsCovered(askedKw, storesKw + curtailedKw))
            {
                return new ReturnDay(request, DayOutcome.NotServed);
            }

            curtailedKwh += _time.StepHours * curtailedKw;
        }

        for (int step = request.EndStep; step < end; step++)
        {
            returnedKwh +=
                _time.StepHours * Share(step, stores, store => store.CanReturnKw(step, _requestKw[step]), isReturn: true);
        }

        return new ReturnDay(request, DayOutcome.Served)
        {
            CurtailedKwh = curtailedKwh,
            ReturnedKwh = returnedKwh,
            DueStep = stores.Min(store => store.DueStep),
            Traces = traced ? [.. stores.Select(store => store.Trace)] : [],
        };
    }

    private ReplayedStore? StoreOf(int device) => _baseline.Devices[device] is { Storage: { } projection, Spec: var spec }
        ? new ReplayedStore(device, projection, [.. _schedule.Projected(device)], new ResponseLimiter(spec.Response, _time))
        : null;

    /// <summary>Takes the stores through a step, and returns how much of its request they met.</summary>
    private double Share(int step, ReplayedStore[] stores, Func<ReplayedStore, double> ableKw, bool isReturn)
    {
        double[] sizesKw = [.. stores.Select(ableKw)];
        double sumKw = sizesKw.Sum(), metKw = Math.Clamp(_requestKw[step], -sumKw, sumKw);
        for (int index = 0; index < stores.Length; index++)
        {
            stores[index].Advance(step, _requestKw[step], metKw == 0 ? 0 : metKw * (sizesKw[index] / sumKw), isReturn);
        }

        return metKw;
    }
}
