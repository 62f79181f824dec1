using System.Runtime.CompilerServices;
using CellSim.Core.Devices.HeatPumps.Buildings;
using CellSim.Core.Time;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>
/// The constants of a heating system for one step length, and the equations of a step. The compressor serves hot water first and
/// space heating in the rest of the step. The rod gives whatever heat lies beyond that.
/// </summary>
/// <remarks>
/// A given heat demand is treated as a building that keeps no heat and whose band has no width. Its level at the end of a step
/// is then the demand that went unmet, as a negative energy.
/// </remarks>
internal sealed class HeatingPhysics
{
    /// <summary>A limit that is passed by less than this is kept.</summary>
    public const double RoundingKwh = 1e-9;

    private readonly HeatingSystemSpec _spec;
    private readonly TimeGrid _time;
    private readonly double _coldestMassKwh;

    public HeatingPhysics(HeatingSystemSpec spec, TimeGrid time)
    {
        (_spec, _time, Hours, PerHour, RodKw) = (spec, time, time.StepHours, 1 / time.StepHours, spec.BackupKw);
        Room = spec.Building?.Network.Over(Hours) ?? new RoomResponse(Retention: 0, Hours, DirectHours: 0, KelvinPerKwh: 1);
        _coldestMassKwh = spec.Building?.Network.CapacityKwhPerK * spec.Building?.Comfort.MinC ?? 0;
        (HeatPerMassKwh, HeatPerFeltKwh) = (1 / Room.GainHours, 1 / (Room.GainHours + Room.DirectHours));
        (BufferRetention, BufferKwh, BufferMarginKwh) = spec.Buffer is { } buffer
            ? (Math.Pow(1 - buffer.LossPerHour, Hours), buffer.CapacityKwh, buffer.MarginKwh)
            : (1, 0, 0);
        (WaterRetention, WaterKwh, LeastWaterKwh) = spec.HotWater?.Tank is { } tank
            ? (Math.Pow(1 - tank.Store.LossPerHour, Hours), tank.Store.CapacityKwh, tank.LeastKwh)
            : (1, 0, 0);
    }

    public double Hours { get; }

    public double PerHour { get; }

    public double RodKw { get; }

    /// <summary>The most that compressor and rod draw together.</summary>
    public double MaxKw => _spec.Box.MaxKw;

    public RoomResponse Room { get; }

    /// <summary>The heat that leaves one more kWh in the mass at the end of a step.</summary>
    public double HeatPerMassKwh { get; }

    /// <summary>The heat that raises the felt energy by one kWh.</summary>
    public double HeatPerFeltKwh { get; }

    public double BufferRetention { get; }

    public double BufferKwh { get; }

    public double BufferMarginKwh { get; }

    public double WaterRetention { get; }

    public double WaterKwh { get; }

    public double LeastWaterKwh { get; }

    /// <summary>The electricity for a step's heats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static HeatingPower PowerFor(in Heats heats, in HeatingConditions step)
    {
        double waterKw = double.MinNative(heats.WaterKw, step.Water.HeatKw);
        double leftShare = double.MaxNative(0, 1 - (waterKw * step.Water.SharePerKw));
        double spaceKw = double.MinNative(heats.SpaceKw, leftShare * step.Space.HeatKw);
        (double waterRodKw, double spaceRodKw) = (heats.WaterKw - waterKw, heats.SpaceKw - spaceKw);
        return new HeatingPower(
            (spaceKw * step.Space.PowerPerHeat) + spaceRodKw,
            (waterKw * step.Water.PowerPerHeat) + waterRodKw,
            spaceRodKw + waterRodKw,
            double.MaxNative(0, leftShare - (spaceKw * step.Space.SharePerKw)));
    }

    /// <summary>What the compressor can give to space heating beside so much hot water.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LeftForSpaceKw(double waterKw, in HeatingConditions step) =>
        double.MaxNative(0, 1 - (waterKw * step.Water.SharePerKw)) * step.Space.HeatKw;

    /// <summary>The space heat that an electric power makes beside so much hot water, if the rod takes any excess.</summary>
    public static double SpaceHeatFrom(double powerKw, double waterKw, in HeatingConditions step) =>
        HeatFrom(powerKw - PowerFor(new Heats(0, 0, waterKw), step).TotalKw, LeftForSpaceKw(waterKw, step), step.Space);

    /// <summary>The building starts at its set point by day, with the heat on that holds it there.</summary>
    public HeatLevels Initial()
    {
        HeatingConditions first = ConditionsAt(0);
        double feltKwh = first.SetKwh + (_spec.Building?.Comfort.Setback.In(0, _time).SetK / Room.KelvinPerKwh ?? 0);
        return new HeatLevels(
            feltKwh - (Room.DirectHours * Math.Max(0, Room.SteadyKw(feltKwh, first.DriftKwh))),
            _spec.Buffer?.InitialKwh ?? 0,
            _spec.HotWater?.Tank.Store.InitialKwh ?? 0);
    }

    /// <param name="step">Of the run.</param>
    /// <param name="factor">A forecast's factor on the heat demand, on the building's losses and on the hot water.</param>
    public HeatingConditions ConditionsAt(int step, double factor = 1)
    {
        var conditions = new HeatingConditions { Space = new Duty(_spec.Compressor.At(step)) };
        if (_spec.Building is { Comfort: var comfort } building)
        {
            double outdoorC = building.OutdoorC[step];
            (double setK, double minK) = comfort.Setback.In(step, _time);
            outdoorC -= (factor - 1) * Math.Max(0, comfort.SetC - outdoorC);
            Surroundings around = Room.In(outdoorC, building.InternalGainsKw, building.SunKwIn(step));
            conditions.DriftKwh = around.DriftKwh;
            conditions.SetKwh = Room.FeltKwh(comfort.SetC - setK, around);
            conditions.ColdestKwh = Room.FeltKwh(comfort.MinC - minK, around);
            conditions.WarmestKwh = Room.FeltKwh(comfort.MaxC, around);
        }
        else
        {
            conditions.DriftKwh = -Hours * factor * (_spec.HeatDemandKw?[step] ?? 0);
        }

        conditions.LackingKw = Math.Max(0, Room.SteadyKw(conditions.SetKwh, conditions.DriftKwh) - conditions.Space.HeatKw);
        (conditions.DrawKw, conditions.Water) = _spec.HotWater is { } water
            ? (factor * water.DrawKw[step], new Duty(water.On(_spec.Compressor, step)))
            : (0, conditions.Space);
        return conditions;
    }

    /// <summary>Where the stores would end a step without any heat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HeatLevels Idle(in HeatLevels start, in HeatingConditions step) => new(
        (Room.Retention * start.MassKwh) + step.DriftKwh,
        BufferRetention * start.BufferKwh,
        (WaterRetention * start.WaterKwh) - (Hours * step.DrawKw));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HeatLevels End(in HeatLevels idle, in Heats heats) => new(
        idle.MassKwh + (Room.GainHours * heats.RoomKw),
        idle.BufferKwh + (Hours * (heats.SpaceKw - heats.RoomKw)),
        idle.WaterKwh + (Hours * heats.WaterKw));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FeltKwh(in HeatLevels end, in Heats heats) => end.MassKwh + (Room.DirectHours * heats.RoomKw);

    /// <summary>The heat in the tanks, and in the mass above the lower end of the band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double UsableKwh(in HeatLevels levels) =>
        (Room.Retention > 0 ? levels.MassKwh - _coldestMassKwh : 0) + levels.BufferKwh + double.MaxNative(0, levels.WaterKwh);

    /// <summary>The heats, none negative, that come nearest to ending a step at given levels.</summary>
    public Heats Toward(in HeatLevels end, in HeatLevels idle)
    {
        double roomKw = Math.Max(0, (end.MassKwh - idle.MassKwh) * HeatPerMassKwh);
        return new Heats(
            roomKw,
            Math.Max(0, roomKw + ((end.BufferKwh - idle.BufferKwh) * PerHour)),
            Math.Max(0, (end.WaterKwh - idle.WaterKwh) * PerHour));
    }

    /// <summary>The heats nearest to the wanted ones that keep the limits, as far as compressor and rod can give them.</summary>
    /// <param name="wanted">Any heats.</param>
    /// <param name="idle">See <see cref="Idle"/>.</param>
    /// <param name="step">Its conditions.</param>
    /// <param name="limits">To keep these, it uses the whole rod.</param>
    /// <param name="rodKw">What the rod may add to the wanted space heat.</param>
    /// <param name="waterYields">True if hot water leaves the compressor time that space heating needs for its limits.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Heats Within(
        in Heats wanted, in HeatLevels idle, in HeatingConditions step, in HeatLimits limits, double rodKw, bool waterYields)
    {
        double mostRoomKw = double.MaxNative(0, double.MinNative(
            (limits.Most.MassKwh - idle.MassKwh) * HeatPerMassKwh, (limits.MostFeltKwh - idle.MassKwh) * HeatPerFeltKwh));
        double leastRoomKw = double.ClampNative(
            double.MaxNative(
                (limits.Least.MassKwh - idle.MassKwh) * HeatPerMassKwh, (limits.LeastFeltKwh - idle.MassKwh) * HeatPerFeltKwh),
            0,
            mostRoomKw);
        double leastChargeKw = (limits.Least.BufferKwh - idle.BufferKwh) * PerHour;
        double mostChargeKw = (limits.Most.BufferKwh - idle.BufferKwh) * PerHour;
        double leastSpaceKw = double.MaxNative(0, leastRoomKw + leastChargeKw);

        double heldBackShare = waterYields ? double.MaxNative(0, leastSpaceKw - rodKw) * step.Space.SharePerKw : 0;
        double waterKw = double.MinNative(
            double.MinNative(wanted.WaterKw, (limits.Most.WaterKwh - idle.WaterKwh) * PerHour),
            (1 - heldBackShare) * step.Water.HeatKw);
        waterKw = double.MaxNative(waterKw, double.MaxNative(0, (limits.Least.WaterKwh - idle.WaterKwh) * PerHour));
        waterKw = double.MinNative(waterKw, step.Water.HeatKw + RodKw);

        double rodLeftKw = RodKw - double.MaxNative(0, waterKw - step.Water.HeatKw), compressorKw = LeftForSpaceKw(waterKw, step);
        double roomKw = double.MinNative(double.MaxNative(wanted.RoomKw, leastRoomKw), mostRoomKw);
        double spaceKw = double.MinNative(double.MaxNative(wanted.SpaceKw, roomKw + leastChargeKw), roomKw + mostChargeKw);
        spaceKw = double.MinNative(spaceKw, compressorKw + rodKw);
        spaceKw = double.MinNative(double.MaxNative(spaceKw, leastSpaceKw), compressorKw + rodLeftKw);
        return new Heats(double.MaxNative(0, double.MinNative(roomKw, spaceKw - leastChargeKw)), spaceKw, waterKw);
    }

    /// <summary>Cuts heats to an electric power, whatever that does to comfort. Space heating gives way first.</summary>
    public Heats CutTo(double powerKw, in Heats heats, in HeatLevels idle, in HeatingConditions step)
    {
        double waterKw = Math.Min(heats.WaterKw, HeatFrom(powerKw, step.Water.HeatKw, step.Water));
        double spaceKw = Math.Min(heats.SpaceKw, SpaceHeatFrom(powerKw, waterKw, step));
        return new Heats(
            Math.Min(heats.RoomKw, spaceKw + (Math.Max(0, idle.BufferKwh + BufferMarginKwh) * PerHour)), spaceKw, waterKw);
    }

    private static double HeatFrom(double powerKw, double compressorKw, in Duty duty) =>
        Math.Max(0, powerKw * duty.Cop <= compressorKw
            ? powerKw * duty.Cop
            : compressorKw + powerKw - (compressorKw * duty.PowerPerHeat));
}
