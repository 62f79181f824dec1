using System.Runtime.CompilerServices;
using CellSim.Core.Devices.Storage;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>
/// A heating system's own controller. It plans the baseline and, under <c>return: own-control</c>, runs the system from its
/// actual state. Hot water has priority. The rod runs if the compressor is too small for the weather, if the room would leave
/// its band, or if the hot water would run out.
/// </summary>
internal sealed class HeatingControl(HeatingSystemSpec spec, HeatingPhysics physics)
{
    private readonly Thermostat _buffer = spec.Thermostat;
    private readonly Thermostat _water = spec.HotWater?.Thermostat ?? default;

    /// <summary>Follows scheduled heats, as far as the comfort band and the tanks allow.</summary>
    public static Heats Follow(HeatingPhysics physics, in Heats scheduled, in HeatLevels idle, in HeatingConditions conditions) =>
        physics.Within(scheduled, idle, conditions, LimitsOf(physics, idle, conditions), physics.RodKw, waterYields: false);

    /// <summary>
    /// Steers to the levels that a schedule planned under other conditions. Its heats alone would let the errors add up in the
    /// stores. It takes more of the rod than the plan only where comfort needs that.
    /// </summary>
    public Heats Steer(in PlannedHeating plan, in HeatLevels start, in HeatingConditions conditions)
    {
        HeatLevels idle = physics.Idle(start, conditions);
        Heats wanted = physics.Toward(plan.End.Held, idle);
        wanted = wanted with { WaterKw = Math.Min(wanted.WaterKw, Math.Max(plan.Heats.WaterKw, conditions.Water.HeatKw)) };
        return physics.Within(
            wanted, idle, conditions, LimitsOf(physics, idle, conditions), plan.Power.RodKw, waterYields: false);
    }

    /// <param name="step">Of the run.</param>
    /// <param name="start">The levels before it.</param>
    /// <param name="conditions">In it.</param>
    /// <param name="switches">As they were in the step before, and then in this one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Heats Decide(int step, in HeatLevels start, in HeatingConditions conditions, ref TankSwitches switches)
    {
        HeatLevels idle = physics.Idle(start, conditions);
        if (spec.Schedule is { } schedule)
        {
            return Follow(physics, HeatingStretch.HeatsOf(schedule.At(step)), idle, conditions);
        }

        switches = new TankSwitches(
            _buffer.IsOn(switches.Buffer, start.BufferKwh, physics.BufferKwh),
            _water.IsOn(switches.Water, start.WaterKwh, physics.WaterKwh));
        double roomKw = double.MaxNative(0, (conditions.SetKwh - idle.MassKwh) * physics.HeatPerFeltKwh);
        double waterKw = switches.Water ? conditions.Water.HeatKw : (physics.LeastWaterKwh - idle.WaterKwh) * physics.PerHour;
        double spaceKw = switches.Buffer ? conditions.Space.HeatKw : roomKw - (idle.BufferKwh * physics.PerHour);

        // The rod serves the room, and never charges the buffer.
        (var wanted, double rodKw) = (new Heats(roomKw, spaceKw, waterKw), conditions.LackingKw);
        if (rodKw > 0)
        {
            double unservedKw = roomKw - (idle.BufferKwh * physics.PerHour) - HeatingPhysics.LeftForSpaceKw(waterKw, conditions);
            rodKw = Math.Clamp(unservedKw, 0, rodKw);
            wanted = wanted with { SpaceKw = Math.Max(spaceKw, roomKw - (idle.BufferKwh * physics.PerHour)) };
        }

        Heats own = physics.Within(wanted, idle, conditions, LimitsOf(physics, idle, conditions), rodKw, waterYields: false);
        return spec.GivenPowerKw is { } givenKw
            ? Follow(physics, Shared(givenKw[step], roomKw, own.WaterKw, idle, conditions), idle, conditions)
            : own;
    }

    /// <summary>A controller never goes into the buffer's permitted deviation by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static HeatLimits LimitsOf(HeatingPhysics physics, in HeatLevels idle, in HeatingConditions conditions) => new()
    {
        Least = new HeatLevels(double.NegativeInfinity, double.MinNative(0, idle.BufferKwh), 0),
        Most = new HeatLevels(double.PositiveInfinity, physics.BufferKwh, physics.WaterKwh),
        LeastFeltKwh = conditions.ColdestKwh,
        MostFeltKwh = conditions.WarmestKwh,
    };

    /// <summary>A given power leaves hot water to its thermostat, and fills the buffer before it overheats the room.</summary>
    private Heats Shared(double powerKw, double roomKw, double waterKw, in HeatLevels idle, in HeatingConditions conditions)
    {
        double spaceKw = HeatingPhysics.SpaceHeatFrom(powerKw, waterKw, conditions);
        roomKw = Math.Min(roomKw, spaceKw + (Math.Max(0, idle.BufferKwh) * physics.PerHour));
        return new Heats(Math.Max(roomKw, spaceKw - ((physics.BufferKwh - idle.BufferKwh) * physics.PerHour)), spaceKw, waterKw);
    }
}
