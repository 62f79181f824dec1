using CellSim.Core.Devices.HeatPumps.Buildings;
using CellSim.Core.Stresses;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>One step of a heating system's baseline.</summary>
internal struct PlannedHeating
{
    /// <summary>As the home forecasts them.</summary>
    public HeatingConditions Conditions;

    public Heats Heats;
    public HeatingPower Power;

    /// <summary>Below zero by any unmet demand.</summary>
    public HeatLevels End;
    public TankSwitches Switches;

    /// <summary>What flexibility must keep. They always include the baseline.</summary>
    public HeatLimits Limits;
}

/// <summary>The baseline of a heating system as a window that rolls ahead of the run, with the limits for flexibility.</summary>
/// <remarks>
/// A building remembers heat for days, so limits that look only at the horizon would let a cold night or a sunny morning take
/// the room out of its band later. These limits hold exactly those states from which the system can keep its comfort, and be
/// back on its baseline 18 to 24 hours after the step. From there the baseline itself is safe, so the promise never runs out.
/// Where the baseline leaves the band, the limit is the baseline.
/// </remarks>
internal sealed class HeatingBaseline : IBaselinePlanner
{
    /// <summary>The limits are worked out for so long at a time.</summary>
    private static readonly Duration Stretch = Duration.FromHours(6);

    /// <summary>How far they look beyond the end of their stretch.</summary>
    private static readonly Duration LookAhead = Duration.FromHours(18);

    private readonly ForecastError? _forecast;
    private readonly HeatingBaseline? _steersTo;
    private readonly PlannedHeating[] _ring;
    private readonly int _runSteps;
    private readonly int _stretchSteps;
    private readonly int _lookAheadSteps;
    private HeatLevels _levels;
    private TankSwitches _switches;
    private int _plannedEnd;
    private int _limitedEnd;

    /// <param name="spec">The system.</param>
    /// <param name="context">Its run.</param>
    /// <param name="declared">
    /// Null to plan on the home's forecast. Given that baseline, this one plans on the true weather and demand, and must not be
    /// asked for a step before that one is.
    /// </param>
    public HeatingBaseline(HeatingSystemSpec spec, DeviceContext context, HeatingBaseline? declared = null)
    {
        TimeGrid time = context.Time;
        Physics = new HeatingPhysics(spec, time);
        Control = new HeatingControl(spec, Physics);
        _forecast = declared is null ? HeatPumpSpec.DemandForecast(context) : null;
        _steersTo = spec.FollowsPrice ? declared : null;
        (_runSteps, _stretchSteps, _lookAheadSteps) = (time.Count, time.StepsCovering(Stretch), time.StepsCovering(LookAhead));
        _ring = new PlannedHeating[Math.Min(time.Count, time.HorizonSteps + 1 + _stretchSteps + _lookAheadSteps)];
        _levels = Initial = Physics.Initial();
    }

    public HeatingPhysics Physics { get; }

    public HeatingControl Control { get; }

    /// <summary>At the start of the run.</summary>
    public HeatLevels Initial { get; }

    /// <summary>A step that is planned, and at most a horizon before the last such.</summary>
    public ref readonly PlannedHeating this[int step] => ref _ring[(uint)step % (uint)_ring.Length];

    public double Plan(int step, double otherDrawKw)
    {
        while (_limitedEnd <= step)
        {
            int stretchEnd = Math.Min(_runSteps, _limitedEnd - (_limitedEnd % _stretchSteps) + _stretchSteps);
            while (_plannedEnd < Math.Min(_runSteps, stretchEnd + _lookAheadSteps))
            {
                Append();
            }

            FindLimits(_limitedEnd, stretchEnd);
            _limitedEnd = stretchEnd;
        }

        return this[step].Power.TotalKw;
    }

    /// <summary>Forgets its plan, and goes on from the baseline's state before a step.</summary>
    public void Restart(int step, HeatLevels levels, TankSwitches switches) =>
        (_plannedEnd, _limitedEnd, _levels, _switches) = (step, step, levels, switches);

    private void Append()
    {
        ref PlannedHeating next = ref _ring[_plannedEnd % _ring.Length];
        next.Conditions = Physics.ConditionsAt(_plannedEnd, _forecast?.FactorAt(_plannedEnd) ?? 1);
        next.Heats = _steersTo is null
            ? Control.Decide(_plannedEnd, _levels, next.Conditions, ref _switches)
            : Control.Steer(_steersTo[_plannedEnd], _levels, next.Conditions);
        next.Power = HeatingPhysics.PowerFor(next.Heats, next.Conditions);
        next.End = Physics.End(Physics.Idle(_levels, next.Conditions), next.Heats);
        (next.Switches, _levels) = (_switches, next.End.Held);
        _plannedEnd++;
    }

    /// <summary>
    /// Goes back from the last planned step, and carries how far each store may lie off the baseline. The tanks take as much of
    /// the compressor's spare time as they can use to catch up, and the building gets the rest and the rod.
    /// </summary>
    private void FindLimits(int first, int end)
    {
        (HeatingPhysics physics, RoomResponse room) = (Physics, Physics.Room);
        double openKwh = _plannedEnd == _runSteps ? double.PositiveInfinity : 0;
        (double colderKwh, double warmerKwh, double bufferKwh, double waterKwh) = (openKwh, openKwh, openKwh, openKwh);
        for (int step = _plannedEnd - 1; step >= first; step--)
        {
            ref PlannedHeating plan = ref _ring[step % _ring.Length];
            double feltKwh = physics.FeltKwh(plan.End, plan.Heats);
            double feltColderKwh = double.MaxNative(0, feltKwh - plan.Conditions.ColdestKwh);
            double feltWarmerKwh = double.MaxNative(0, plan.Conditions.WarmestKwh - feltKwh);
            (double ownBufferKwh, double ownWaterKwh) = SpareInTanks(plan);
            (bufferKwh, waterKwh) = (double.MinNative(bufferKwh, ownBufferKwh), double.MinNative(waterKwh, ownWaterKwh));
            if (step < end)
            {
                plan.Limits = new HeatLimits
                {
                    Least = plan.End.Minus(new HeatLevels(colderKwh, bufferKwh, waterKwh)),
                    Most = new HeatLevels(
                        plan.End.MassKwh + warmerKwh, physics.BufferKwh + physics.BufferMarginKwh, physics.WaterKwh),
                    LeastFeltKwh = feltKwh - feltColderKwh,
                    MostFeltKwh = feltKwh + feltWarmerKwh,
                };
            }

            double spareShare = plan.Power.SpareShare;
            (ownBufferKwh, ownWaterKwh) = step > first ? SpareInTanks(this[step - 1]) : default;
            waterKwh = BeforeCatchingUp(waterKwh, ownWaterKwh, physics.WaterRetention, plan.Conditions.Water, ref spareShare);
            bufferKwh = BeforeCatchingUp(bufferKwh, ownBufferKwh, physics.BufferRetention, plan.Conditions.Space, ref spareShare);
            double moreKw = (spareShare * plan.Conditions.Space.HeatKw) + double.MaxNative(0, physics.RodKw - plan.Power.RodKw);
            colderKwh = MassBefore(room, colderKwh, moreKw, feltColderKwh, feltWarmerKwh);
            warmerKwh = MassBefore(room, warmerKwh, plan.Heats.RoomKw, feltWarmerKwh, feltColderKwh);
        }
    }

    /// <summary>How far the mass may lie to one side of the baseline before a step.</summary>
    /// <param name="room">The building.</param>
    /// <param name="afterKwh">How far it may after the step.</param>
    /// <param name="correctionKw">By how much the heat can change to bring it back.</param>
    /// <param name="feltKwh">How far the room may lie to that side.</param>
    /// <param name="oppositeFeltKwh">How far the correction may take the room to the other side.</param>
    private static double MassBefore(
        in RoomResponse room, double afterKwh, double correctionKw, double feltKwh, double oppositeFeltKwh)
    {
        (double gain, double direct) = (room.GainHours, room.DirectHours);
        double keptKwh = double.MinNative(afterKwh + (gain * correctionKw), feltKwh + ((gain + direct) * correctionKw));
        keptKwh = direct > 0 ? double.MinNative(keptKwh, afterKwh + (gain * (afterKwh + oppositeFeltKwh) / direct)) : keptKwh;
        return room.Retention > 0 ? keptKwh / room.Retention : double.PositiveInfinity;
    }

    /// <summary>How far a tank may lie below the baseline before a step, up to what it has to spare there.</summary>
    private double BeforeCatchingUp(double afterKwh, double usefulKwh, double retention, in Duty duty, ref double spareShare)
    {
        double share =
            double.ClampNative(((retention * usefulKwh) - afterKwh) * Physics.PerHour * duty.SharePerKw, 0, spareShare);
        spareShare -= share;
        return (afterKwh + (share * duty.HeatKw * Physics.Hours)) / retention;
    }

    private (double BufferKwh, double WaterKwh) SpareInTanks(in PlannedHeating plan) => (
        double.MaxNative(0, plan.End.BufferKwh + Physics.BufferMarginKwh),
        double.MaxNative(0, plan.End.WaterKwh - Physics.LeastWaterKwh));
}
