using System.Runtime.CompilerServices;
using CellSim.Core.Devices.Storage;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>One step of the course that a heating system takes if it is dispatched nothing.</summary>
internal struct ProjectedHeating
{
    public HeatingConditions Conditions;
    public Heats Heats;
    public HeatingPower Power;
    public double BaselineKw;
    public HeatLevels End;
    public double FeltKwh;

    /// <summary>What an offer must keep. They always include this course.</summary>
    public HeatLimits Limits;
}

/// <summary>A heating system before a step, as far as it decides its course.</summary>
internal struct HeatingStart
{
    public HeatLevels Levels;
    public TankSwitches Switches;
    public HeatLevels BaselineLevels;
    public TankSwitches BaselineSwitches;

    /// <summary>What dimming or an outage has kept out of the stores, and it has yet to make up for.</summary>
    public HeatLevels Backlog;

    /// <summary>The true conditions of the step and the limits under them, if they may differ from the forecast.</summary>
    public (HeatingConditions Conditions, HeatLimits Limits)? Truth;
}

/// <summary>What takes a heating system off its baseline or its own control.</summary>
/// <param name="RunsControl">False if it replays the baseline's heats.</param>
/// <param name="ReturnSteps">It returns to the baseline's state within so many; zero for no return.</param>
/// <param name="LockedSteps">For so many steps it keeps <paramref name="Locked"/>.</param>
/// <param name="Locked">The heats of a running duty cycle.</param>
/// <param name="PromisedSteps">For so many steps it follows <paramref name="Promised"/>.</param>
/// <param name="Promised">Its heats during accepted events, each at its step's remainder by the length.</param>
internal readonly record struct HeatingOverrides(
    bool RunsControl, int ReturnSteps, int LockedSteps, Heats Locked, int PromisedSteps, Heats[] Promised);

/// <summary>What a projection finds for the coming step, apart from its heats.</summary>
/// <param name="Switches">The tanks' thermostats in it.</param>
/// <param name="HeldBackKw">How much more it would draw if it had promised nothing for an event.</param>
/// <param name="MakeUpKw">The part of its power that makes up for dimming.</param>
/// <param name="Backlog">What is left to make up for afterwards.</param>
internal readonly record struct ComingHeating(TankSwitches Switches, double HeldBackKw, double MakeUpKw, HeatLevels Backlog);

/// <summary>
/// Projects a heating system's horizon from its actual state. Whatever it wants to do is kept within the baseline's limits. A
/// dimmed system decides as if it had never been dimmed, and closes the gap to that course as fast as it can.
/// </summary>
internal static class HeatingProjection
{
    public static ComingHeating Project(
        HeatingBaseline baseline, int step, in HeatingStart start, in HeatingOverrides overrides, Span<ProjectedHeating> course)
    {
        HeatingPhysics physics = baseline.Physics;
        (HeatLevels levels, HeatLevels backlog, TankSwitches switches) = (start.Levels, start.Backlog, start.Switches);
        (HeatLevels baselineLevels, TankSwitches baselineSwitches) = (start.BaselineLevels, start.BaselineSwitches);
        ComingHeating coming = default;
        CopyFromPlan(baseline, step, course);
        for (int index = 0; index < course.Length; index++)
        {
            ref readonly PlannedHeating plan = ref baseline[step + index];
            ref ProjectedHeating next = ref course[index];
            bool isSurprised = index == 0 && start.Truth is not null, isBehind = !IsSame(backlog, default);
            bool isHeld = index < overrides.LockedSteps || index < overrides.PromisedSteps;
            if (isSurprised)
            {
                (next.Conditions, next.Limits) = start.Truth.GetValueOrDefault();
            }

            (double heldBackKw, double makeUpKw) = (0, 0);
            if (isBehind || isHeld)
            {
                HeatLevels undimmed = levels.Plus(backlog);
                Heats own = Wanted(baseline, step, index, undimmed, baselineLevels, next.Conditions, overrides, ref switches);
                own = index < overrides.LockedSteps ? overrides.Locked : own;
                Run(physics, own, isHeld ? levels : undimmed, ref next);
                heldBackKw = index < overrides.PromisedSteps
                    ? KeepPromise(physics, step + index, levels, overrides, ref next) : 0;
                (makeUpKw, backlog) = !isBehind ? default
                    : isHeld ? (0, Remaining(physics, backlog, plan.End.Minus(next.End)))
                    : MakeUp(physics, levels, ref next);
            }
            else if (!isSurprised && IsSame(levels, baselineLevels) && (!overrides.RunsControl || switches == baselineSwitches))
            {
                (next.Heats, next.Power, next.End, switches) = (plan.Heats, plan.Power, plan.End, plan.Switches);
                next.FeltKwh = physics.FeltKwh(plan.End, plan.Heats);
            }
            else
            {
                Heats own = Wanted(baseline, step, index, levels, baselineLevels, next.Conditions, overrides, ref switches);

                // The controller's heats are possible ones, and seldom break a limit.
                if (!overrides.RunsControl || !TryRun(physics, own, levels, ref next))
                {
                    Run(physics, own, levels, ref next);
                }
            }

            if (index == 0)
            {
                coming = new ComingHeating(switches, heldBackKw, makeUpKw, backlog);
            }

            (levels, baselineLevels, baselineSwitches) = (next.End.Held, plan.End.Held, plan.Switches);
        }

        return coming;
    }

    /// <summary>Makes the limits include the course, and carries those of the protected steps back to the earlier ones.</summary>
    /// <param name="physics">Of the system.</param>
    /// <param name="course">As projected.</param>
    /// <param name="protectedSteps">So many steps must be able to keep their projected heats.</param>
    public static void Narrow(HeatingPhysics physics, Span<ProjectedHeating> course, int protectedSteps)
    {
        const double Any = double.PositiveInfinity;
        var growth = new HeatLevels(
            1 / Math.Max(physics.Room.Retention, 1e-100), 1 / physics.BufferRetention, 1 / physics.WaterRetention);
        (HeatLevels below, HeatLevels above) = (new(Any, Any, Any), new(Any, Any, Any));
        for (int index = course.Length - 1; index >= 0; index--)
        {
            ref ProjectedHeating step = ref course[index];
            ref HeatLimits limits = ref step.Limits;
            (below, above) = (Nearer(below, step.End.Minus(limits.Least)), Nearer(above, limits.Most.Minus(step.End)));
            (limits.Least, limits.Most) = (step.End.Minus(below), step.End.Plus(above));
            limits.LeastFeltKwh = double.MinNative(limits.LeastFeltKwh, step.FeltKwh);
            limits.MostFeltKwh = double.MaxNative(limits.MostFeltKwh, step.FeltKwh);
            (below, above) = index < protectedSteps
                ? (Before(below, step.FeltKwh - limits.LeastFeltKwh, growth), Before(
                    above, limits.MostFeltKwh - step.FeltKwh, growth))
                : (new(Any, Any, Any), new(Any, Any, Any));
            (below, above) =
                physics.Room.Retention > 0 ? (below, above) : (below with { MassKwh = Any }, above with { MassKwh = Any });
        }
    }

    /// <summary>
    /// The plans of many homes outgrow the cache. In a loop of their own, the processor fetches all steps side by side.
    /// </summary>
    private static void CopyFromPlan(HeatingBaseline baseline, int step, Span<ProjectedHeating> course)
    {
        for (int index = 0; index < course.Length; index++)
        {
            ref readonly PlannedHeating plan = ref baseline[step + index];
            ref ProjectedHeating next = ref course[index];
            next.Conditions = plan.Conditions;
            next.Limits = plan.Limits;
            next.BaselineKw = plan.Power.TotalKw;
        }
    }

    private static HeatLevels Nearer(in HeatLevels carried, in HeatLevels own) => new(
        double.MinNative(carried.MassKwh, double.MaxNative(0, own.MassKwh)),
        double.MinNative(carried.BufferKwh, double.MaxNative(0, own.BufferKwh)),
        double.MinNative(carried.WaterKwh, double.MaxNative(0, own.WaterKwh)));

    private static HeatLevels Before(in HeatLevels after, double feltKwh, in HeatLevels growth) => new(
        growth.MassKwh * double.MinNative(after.MassKwh, feltKwh),
        growth.BufferKwh * after.BufferKwh,
        growth.WaterKwh * after.WaterKwh);

    private static bool IsSame(in HeatLevels one, in HeatLevels other) =>
        one.MassKwh == other.MassKwh && one.BufferKwh == other.BufferKwh && one.WaterKwh == other.WaterKwh;

    /// <summary>What its controller asks for, or else its baseline with any return.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Heats Wanted(
        HeatingBaseline baseline,
        int step,
        int index,
        in HeatLevels levels,
        in HeatLevels baselineLevels,
        in HeatingConditions conditions,
        in HeatingOverrides overrides,
        ref TankSwitches switches) => overrides.RunsControl
        ? baseline.Control.Decide(step + index, levels, conditions, ref switches)
        : Returning(baseline.Physics, baseline[step + index], levels.Minus(baselineLevels), overrides, index);

    /// <summary>Puts the promised heats in place of the step's own, and returns how much less power they take.</summary>
    private static double KeepPromise(
        HeatingPhysics physics, int step, in HeatLevels levels, in HeatingOverrides overrides, ref ProjectedHeating next)
    {
        double ownKw = next.Power.TotalKw;
        Run(physics, overrides.Promised[step % overrides.Promised.Length], levels, ref next);
        return ownKw - next.Power.TotalKw;
    }

    /// <summary>Runs heats as they are. False if they break a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryRun(HeatingPhysics physics, in Heats heats, in HeatLevels start, ref ProjectedHeating next)
    {
        HeatLevels end = physics.End(physics.Idle(start, next.Conditions), heats);
        double feltKwh = physics.FeltKwh(end, heats);
        (next.Heats, next.Power, next.End, next.FeltKwh) = (heats, HeatingPhysics.PowerFor(heats, next.Conditions), end, feltKwh);
        ref readonly HeatLimits limits = ref next.Limits;
        double marginKwh = double.MinNative(
            double.MinNative(
                double.MinNative(end.MassKwh - limits.Least.MassKwh, limits.Most.MassKwh - end.MassKwh),
                double.MinNative(feltKwh - limits.LeastFeltKwh, limits.MostFeltKwh - feltKwh)),
            double.MinNative(end.BufferKwh - limits.Least.BufferKwh, end.WaterKwh - limits.Least.WaterKwh));
        return marginKwh >= -StoragePhysics.NegligibleKwh;
    }

    /// <summary>Runs the wanted heats, as far as they keep the limits.</summary>
    private static void Run(
        HeatingPhysics physics, in Heats wanted, in HeatLevels start, ref ProjectedHeating next, double? rodKw = null)
    {
        HeatLevels idle = physics.Idle(start, next.Conditions);
        double allowedKw = rodKw ?? HeatingPhysics.PowerFor(wanted, next.Conditions).RodKw;
        next.Heats = physics.Within(wanted, idle, next.Conditions, next.Limits, allowedKw, waterYields: true);
        next.Power = HeatingPhysics.PowerFor(next.Heats, next.Conditions);
        next.End = physics.End(idle, next.Heats);
        next.FeltKwh = physics.FeltKwh(next.End, next.Heats);
    }

    /// <summary>The baseline's heats, and on top of them a return to its state as far as the compressor has time.</summary>
    private static Heats Returning(
        HeatingPhysics physics, in PlannedHeating plan, in HeatLevels offset, in HeatingOverrides overrides, int index)
    {
        if (overrides.ReturnSteps == 0)
        {
            return plan.Heats;
        }

        double part = 1.0 / Math.Max(1, overrides.ReturnSteps - (index - overrides.LockedSteps));
        double roomKw =
            Math.Max(0, plan.Heats.RoomKw - (part * physics.Room.Retention * offset.MassKwh * physics.HeatPerMassKwh));
        double chargeKw =
            plan.Heats.SpaceKw - plan.Heats.RoomKw - (part * physics.BufferRetention * offset.BufferKwh * physics.PerHour);
        double waterKw = Math.Clamp(
            plan.Heats.WaterKw - (part * physics.WaterRetention * offset.WaterKwh * physics.PerHour),
            0,
            Math.Max(plan.Heats.WaterKw, plan.Conditions.Water.HeatKw));
        double mostSpaceKw = HeatingPhysics.LeftForSpaceKw(waterKw, plan.Conditions) + plan.Power.RodKw;
        return new Heats(roomKw, Math.Clamp(roomKw + chargeKw, 0, mostSpaceKw), waterKw);
    }

    /// <summary>Turns the undimmed step into the one that comes nearest to its end from the actual levels.</summary>
    private static (double MakeUpKw, HeatLevels Backlog) MakeUp(
        HeatingPhysics physics, in HeatLevels levels, ref ProjectedHeating next)
    {
        (HeatLevels goal, HeatingPower undimmed) = (next.End.Held, next.Power);
        Run(physics, physics.Toward(goal, physics.Idle(levels, next.Conditions)), levels, ref next, undimmed.RodKw);
        HeatLevels gap = goal.Minus(next.End.Held);
        return (Math.Max(0, next.Power.TotalKw - undimmed.TotalKw), Remaining(physics, gap, gap));
    }

    /// <summary>The smaller of a backlog and a gap, without rounding noise and without heat demand that is gone.</summary>
    public static HeatLevels Remaining(HeatingPhysics physics, in HeatLevels backlog, in HeatLevels gap)
    {
        static double Of(double oneKwh, double otherKwh) =>
            Math.Min(oneKwh, otherKwh) is > HeatingPhysics.RoundingKwh and var kwh ? kwh : 0;
        return new HeatLevels(
            physics.Room.Retention > 0 ? Of(backlog.MassKwh, gap.MassKwh) : 0,
            Of(backlog.BufferKwh, gap.BufferKwh),
            Of(backlog.WaterKwh, gap.WaterKwh));
    }
}
