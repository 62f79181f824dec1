using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Time;

namespace CellSim.Core.Assessment;

/// <summary>
/// Moves through a home's baseline, and tells what its devices would offer in a step if nothing had been asked before.
/// A gap ends a device's horizon, as the end of the period does.
/// </summary>
internal sealed class HomeOnSchedule
{
    private readonly GaplessHome _home;
    private readonly TimeGrid _time;
    private readonly (FlexibleDevice Device, IBaselinePlanner Planner)[] _devices;
    private readonly ResponseLimiter[] _limiters;
    private readonly ProjectedStep[] _projection;
    private readonly Offer _offer;
    private int _plannedSteps;
    private int _step;

    public HomeOnSchedule(GaplessHome home, RunRules rules)
    {
        (_home, _time) = (home, rules.Time);
        _devices = [.. home.Spec.Devices.Select(device => home.Spec.Build(device, rules))];
        _limiters = [.. home.Spec.Devices.Select(device => new ResponseLimiter(device.Response, _time))];
        _projection = new ProjectedStep[_time.HorizonSteps];
        _offer = new Offer(_time.HorizonSteps);
    }

    /// <summary>Never backwards.</summary>
    public void MoveTo(int step)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(step, _step);
        _step = step;
        (Profile? loadKw, Profile? pvKw) = (_home.Spec.LoadKw, _home.Spec.PvKw);
        for (int end = step + _time.HorizonAt(step); _plannedSteps < end; _plannedSteps++)
        {
            double drawKw = (loadKw?[_plannedSteps] ?? 0) - (pvKw?[_plannedSteps] ?? 0);
            foreach ((_, IBaselinePlanner planner) in _devices)
            {
                drawKw += planner.Plan(_plannedSteps, drawKw);
            }
        }
    }

    /// <summary>Null unless it is a device with one plain store.</summary>
    public StorageBaseline? BaselineOf(int device) => (_devices[device].Device as StorageDevice)?.Baseline;

    /// <summary>Its store, or all its stores as one. Null for a device that has none.</summary>
    public StoragePhysics? StoreOf(int device) => _home.Spec.Devices[device] is { HasSeveralStores: true, Box: var box }
        ? new StoragePhysics(new StoreSpec(box.EnergyKwh, 0), box, 1, _time.StepHours)
        : BaselineOf(device)?.Physics;

    /// <summary>A store's schedule with its boundaries, less its reserve; otherwise empty. Valid until the next call.</summary>
    public ReadOnlySpan<ProjectedStep> Projected(int device)
    {
        if (BaselineOf(device) is not { } baseline)
        {
            return [];
        }

        Span<ProjectedStep> projection = _projection.AsSpan(0, Math.Min(_time.HorizonAt(_step), _home.KnownSteps(device, _step)));
        Projection.Project(baseline, _step, 0, default, projection);
        if (_home.Spec.Devices[device].Reserve is { } reserve)
        {
            Boundaries.DeductReserve(reserve, _step, projection);
        }

        return projection;
    }

    /// <summary>The first entries of a device's curves, at most those of the horizon. Valid until the next call.</summary>
    public Offer OfferOf(int device, int steps)
    {
        steps = Math.Min(steps, _time.HorizonAt(_step));
        if (BaselineOf(device) is { } baseline)
        {
            ReadOnlySpan<ProjectedStep> projection = Projected(device);
            _offer.Clear(steps);
            OfferCurves.Fill(baseline.Physics, projection[..Math.Min(steps, projection.Length)], _offer);
            _limiters[device].DeductReactionTime(_offer);
        }
        else
        {
            _devices[device].Device.OpenOnBaseline(_step);
            _offer.CopyFrom(_devices[device].Device.Report.Offer, steps);
            int knownSteps = Math.Min(steps, _home.KnownSteps(device, _step));
            _offer.WritableUpKw[knownSteps..].Clear();
            _offer.WritableDownKw[knownSteps..].Clear();
        }

        return _offer;
    }
}
