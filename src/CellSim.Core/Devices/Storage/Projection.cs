using System.Runtime.CompilerServices;
using CellSim.Core.Flexibility;

namespace CellSim.Core.Devices.Storage;

/// <summary>
/// Projects a horizon from a device's actual stored energy. The device replays its baseline's power or runs its control rule,
/// clipped where the store would run empty or full. The state is carried as the offset from the baseline, so that no offset
/// gives the baseline to the bit.
/// </summary>
/// <remarks>
/// A dimmed device decides as if it had never been dimmed, and on top of that closes the gap to this undimmed course as fast as
/// it can.
/// </remarks>
internal static class Projection
{
    /// <param name="baseline">Planned for all of <paramref name="projection"/>.</param>
    /// <param name="step">The first step of the horizon.</param>
    /// <param name="offsetKwh">Actual minus baseline stored energy at its start.</param>
    /// <param name="overrides">Own control, or a duty cycle, event, return or backlog under way.</param>
    /// <param name="projection">Receives one entry per step of the horizon.</param>
    /// <param name="protection">What its boundaries keep.</param>
    public static ComingStep Project(
        StorageBaseline baseline,
        int step,
        double offsetKwh,
        in Overrides overrides,
        Span<ProjectedStep> projection,
        Protection protection = Protection.Schedule)
    {
        ComingStep coming = default;
        if (overrides is { Control: { } control, LockedSteps: 0, Commitments: null, BacklogKwh: 0 } && !baseline.HasPlug)
        {
            coming = RunControl(baseline, step, offsetKwh, control, projection);
        }
        else if (overrides is { Control: null, LockedSteps: 0, Commitments: null, BacklogKwh: 0 }
            && (overrides.ReturnSteps > 0 || baseline.HasPlug))
        {
            Return(baseline, step, offsetKwh, overrides, projection);
        }
        else if (overrides.IsAny || baseline.HasPlug)
        {
            coming = ProjectOverridden(baseline, step, offsetKwh, overrides, projection);
        }
        else
        {
            Replay(baseline, step, offsetKwh, projection);
        }

        int promisedSteps = (overrides.Commitments?.End ?? step) - step;
        Boundaries.Narrow(baseline.Physics, projection, protection == Protection.Schedule ? projection.Length : promisedSteps);
        return coming;
    }

    private static void Replay(StorageBaseline baseline, int step, double offsetKwh, Span<ProjectedStep> projection)
    {
        ref readonly StoragePhysics physics = ref baseline.Physics;
        (double retention, double floorKwh, double ceilingKwh) = (physics.Retention, physics.FloorKwh, physics.CeilingKwh);
        for (int index = 0; index < projection.Length; index++)
        {
            PlannedStep plan = baseline[step + index];
            ref ProjectedStep next = ref projection[index];
            offsetKwh *= retention;
            double storedKwh = plan.StoredKwh + offsetKwh;
            if (storedKwh < floorKwh || storedKwh > ceilingKwh || plan.UnmetKw > 0)
            {
                offsetKwh = Deviate(physics, plan, Plug.Fixed, offsetKwh, plan.PowerKw, ref next);
                continue;
            }

            (next.PowerKw, next.Gain, next.ReboundKw, next.UnmetKw, next.BaselineUnmetKw) = (plan.PowerKw, plan.Gain, 0, 0, 0);
            (next.UpKw, next.DownKw) = (plan.PowerKw - physics.MinKw, physics.MaxKwAt(plan.Gain) - plan.PowerKw);
            (next.StoredKwh, next.SpareKwh) = (storedKwh, storedKwh - floorKwh);
        }
    }

    /// <summary>A car, or a return, with nothing else under way. Once it is back on its baseline, it only copies that.</summary>
    private static void Return(
        StorageBaseline baseline, int step, double offsetKwh, in Overrides overrides, Span<ProjectedStep> projection)
    {
        ref readonly StoragePhysics physics = ref baseline.Physics;
        int slot = baseline.SlotOf(step);
        for (int index = 0; index < projection.Length; index++, slot = slot + 1 == baseline.Slots ? 0 : slot + 1)
        {
            PlannedStep plan = baseline.At(slot);
            ref readonly Plug plug = ref baseline.PlugIn(slot);
            offsetKwh *= physics.Retention;
            if (offsetKwh != 0 || plan.UnmetKw > 0)
            {
                double powerKw = ReturningPower(physics, plan, offsetKwh, overrides, index);
                offsetKwh = Deviate(physics, plan, plug, offsetKwh, powerKw, ref projection[index]);
                continue;
            }

            ref ProjectedStep next = ref projection[index];
            (next.PowerKw, next.Gain, next.ReboundKw, next.UnmetKw, next.BaselineUnmetKw) = (plan.PowerKw, plan.Gain, 0, 0, 0);
            (next.UpKw, next.DownKw) =
                plug.IsIn ? (plan.PowerKw - physics.MinKw, physics.MaxKwAt(plan.Gain) - plan.PowerKw) : (0, 0);
            next.StoredKwh = plan.StoredKwh;
            next.SpareKwh = double.MaxNative(0, plan.StoredKwh - double.MaxNative(plug.TargetKwh, physics.FloorKwh));
        }
    }

    /// <summary>Own control with nothing else under way, which is the usual case and so has a loop of its own.</summary>
    private static ComingStep RunControl(
        StorageBaseline baseline, int step, double offsetKwh, in ControlState control, Span<ProjectedStep> projection)
    {
        ref readonly StoragePhysics physics = ref baseline.Physics;
        (double retention, double hours, double capacityKwh) = (physics.Retention, physics.StepHours, physics.CapacityKwh);
        (double storedKwh, bool isOn, double shiftKw) = control;
        (ControlRule rule, Plug plug, bool isOnFirst) = (baseline.Control, Plug.Fixed, false);
        int slot = baseline.SlotOf(step);
        for (int index = 0; index < projection.Length; index++, shiftKw = 0)
        {
            (PlannedStep plan, double plannedKw) = (baseline.At(slot), baseline.WantedKwIn(slot));
            slot = slot + 1 == baseline.Slots ? 0 : slot + 1;
            ref ProjectedStep next = ref projection[index];
            double wantedKw = rule.WantedKw(storedKwh, plannedKw + shiftKw, plug, ref isOn);
            isOnFirst = index == 0 ? isOn : isOnFirst;
            offsetKwh *= retention;
            (double powerKw, double maxKw) = (plan.PowerKw, physics.MaxKwAt(plan.Gain));
            storedKwh = plan.StoredKwh;
            if (offsetKwh != 0 || wantedKw != plannedKw)
            {
                double idleKwh = plan.StoredKwh + offsetKwh - (hours * (physics.Inflow(powerKw, plan.Gain) + plan.UnmetKw));
                powerKw = double.ClampNative(wantedKw, physics.MinKw, maxKw);
                double freeKwh = idleKwh + (hours * physics.Inflow(powerKw, plan.Gain));
                storedKwh = double.ClampNative(freeKwh, 0, capacityKwh);
                powerKw = storedKwh == freeKwh ? powerKw : physics.PowerFor((storedKwh - idleKwh) / hours, plan.Gain);
            }

            if (plan.UnmetKw > 0 || powerKw < physics.MinKw || powerKw > maxKw)
            {
                offsetKwh = Deviate(physics, plan, plug, offsetKwh, powerKw, ref next);
                storedKwh = plan.StoredKwh + offsetKwh;
                continue;
            }

            offsetKwh = storedKwh - plan.StoredKwh is var kwh && Math.Abs(kwh) > StoragePhysics.NegligibleKwh ? kwh : 0;
            storedKwh = offsetKwh == 0 ? plan.StoredKwh : storedKwh;
            (next.PowerKw, next.Gain, next.ReboundKw) = (powerKw, plan.Gain, plan.PowerKw - powerKw);
            (next.UpKw, next.DownKw, next.UnmetKw, next.BaselineUnmetKw) = (powerKw - physics.MinKw, maxKw - powerKw, 0, 0);
            (next.StoredKwh, next.SpareKwh) = (storedKwh, storedKwh - physics.FloorKwh);
        }

        return new ComingStep(isOnFirst, 0, 0, 0);
    }

    private static ComingStep ProjectOverridden(
        StorageBaseline baseline, int step, double offsetKwh, in Overrides overrides, Span<ProjectedStep> projection)
    {
        ref readonly StoragePhysics physics = ref baseline.Physics;
        (double storedKwh, bool isOn, double shiftKw) = overrides.Control.GetValueOrDefault();
        double undimmedOffsetKwh = offsetKwh + overrides.BacklogKwh, undimmedKwh = storedKwh + overrides.BacklogKwh;
        ComingStep coming = default;
        for (int index = 0; index < projection.Length; index++)
        {
            int slot = baseline.SlotOf(step + index);
            PlannedStep plan = baseline.At(slot);
            ref readonly Plug plug = ref baseline.PlugIn(slot);
            ref ProjectedStep next = ref projection[index];
            bool isBehind = undimmedOffsetKwh - offsetKwh > StoragePhysics.NegligibleKwh;
            offsetKwh *= physics.Retention;
            undimmedOffsetKwh = isBehind ? undimmedOffsetKwh * physics.Retention : offsetKwh;
            double backlogKwh = undimmedOffsetKwh - offsetKwh, ownKw;
            if (overrides.Control is null)
            {
                ownKw = ReturningPower(physics, plan, undimmedOffsetKwh, overrides, index);
            }
            else
            {
                double plannedKw = baseline.WantedKwIn(slot);
                ownKw = baseline.Control.WantedKw(undimmedKwh, index == 0 ? plannedKw + shiftKw : plannedKw, plug, ref isOn);
                ownKw = undimmedOffsetKwh == 0 && ownKw == plannedKw
                    ? plan.PowerKw
                    : WithinCapacity(physics, plan, undimmedOffsetKwh, ownKw);
            }

            bool isLocked = index < overrides.LockedSteps && plan.UnmetKw == 0;
            double unpromisedKw = isLocked ? overrides.LockedKw : ownKw;
            double? promisedKw = overrides.Commitments?.PowerKw(step + index);
            double heldBackKw = 0;
            if (index == 0 && promisedKw is not null)
            {
                Deviate(physics, plan, plug, undimmedOffsetKwh, unpromisedKw, ref next);
                heldBackKw = next.PowerKw;
            }

            undimmedOffsetKwh = Deviate(physics, plan, plug, undimmedOffsetKwh, promisedKw ?? unpromisedKw, ref next);
            double undimmedKw = next.PowerKw;
            if (isBehind)
            {
                double inflowKw = physics.Inflow(undimmedKw, plan.Gain) + (backlogKwh / physics.StepHours);
                double wantedKw = promisedKw ?? (isLocked ? overrides.LockedKw : physics.PowerFor(inflowKw, plan.Gain));
                offsetKwh = Deviate(physics, plan, plug, offsetKwh, wantedKw, ref next);

                // What an event takes in beyond the baseline pays off the backlog.
                undimmedOffsetKwh = promisedKw is null ? undimmedOffsetKwh : Math.Min(undimmedOffsetKwh, Math.Max(0, offsetKwh));
            }
            else
            {
                offsetKwh = undimmedOffsetKwh;
            }

            undimmedKwh = plan.StoredKwh + undimmedOffsetKwh;
            if (index == 0)
            {
                coming = new ComingStep(
                    isOn,
                    promisedKw is null ? 0 : heldBackKw - undimmedKw,
                    Math.Max(0, next.PowerKw - undimmedKw),
                    undimmedOffsetKwh - offsetKwh is > StoragePhysics.NegligibleKwh and var leftKwh ? leftKwh : 0);
            }
        }

        return coming;
    }

    /// <summary>The baseline's power, and on top of it a return to the baseline's state if one is under way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ReturningPower(
        in StoragePhysics physics, in PlannedStep plan, double offsetKwh, in Overrides overrides, int index)
    {
        if (plan.UnmetKw > 0 || overrides.ReturnSteps == 0 || offsetKwh == 0)
        {
            return plan.PowerKw;
        }

        int stepsLeft = Math.Max(1, overrides.ReturnSteps - (index - overrides.LockedSteps));
        double inflowKw = physics.Inflow(plan.PowerKw, plan.Gain) - (offsetKwh / (stepsLeft * physics.StepHours));
        return physics.LimitPower(physics.PowerFor(inflowKw, plan.Gain), plan.Gain);
    }

    /// <summary>
    /// Cuts a rule's power as the baseline does: a controller never goes into the permitted deviation by itself, and leaves it
    /// as fast as it can.
    /// </summary>
    private static double WithinCapacity(in StoragePhysics physics, in PlannedStep plan, double offsetKwh, double wantedKw)
    {
        double hours = physics.StepHours, powerKw = physics.LimitPower(wantedKw, plan.Gain);
        double idleKwh = plan.StoredKwh + offsetKwh - (hours * (physics.Inflow(plan.PowerKw, plan.Gain) + plan.UnmetKw));
        double nextKwh = idleKwh + (hours * physics.Inflow(powerKw, plan.Gain));
        double keptKwh = double.ClampNative(nextKwh, 0, physics.CapacityKwh);
        return keptKwh == nextKwh
            ? powerKw
            : physics.LimitPower(physics.PowerFor((keptKwh - idleKwh) / hours, plan.Gain), plan.Gain);
    }

    /// <summary>A step that may leave the baseline power. Returns the offset at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Deviate(
        in StoragePhysics physics, in PlannedStep plan, in Plug plug, double offsetKwh, double powerKw, ref ProjectedStep next)
    {
        (double hours, double plannedInflowKw) = (physics.StepHours, physics.Inflow(plan.PowerKw, plan.Gain));
        (double minKw, double maxKw) = plug.IsIn ? (physics.MinKw, physics.MaxKwAt(plan.Gain)) : (0, 0);

        // A car must not fall behind its target, unless the baseline does too.
        double targetKwh = double.MinNative(plug.TargetKwh, plan.StoredKwh);
        double catchUpKw = plannedInflowKw + ((targetKwh - plan.StoredKwh - offsetKwh) / hours);
        bool isBehind = catchUpKw > physics.Inflow(powerKw, plan.Gain) + StoragePhysics.NegligibleKwh;
        powerKw = double.ClampNative(isBehind ? physics.PowerFor(catchUpKw, plan.Gain) : powerKw, minKw, maxKw);
        double inflowKw = physics.Inflow(powerKw, plan.Gain);
        offsetKwh += hours * (inflowKw - plannedInflowKw);
        double unmetKw = plan.UnmetKw;
        if (unmetKw > 0 && offsetKwh > 0)
        {
            // The baseline's store is empty here, so any extra energy goes to the demand that it leaves unmet.
            double extraKw = double.MinNative(offsetKwh / hours, unmetKw);
            unmetKw -= extraKw;
            offsetKwh -= hours * extraKw;
        }

        double freeKwh = plan.StoredKwh + offsetKwh;
        double storedKwh = double.ClampNative(freeKwh, physics.FloorKwh, physics.CeilingKwh);
        if (storedKwh != freeKwh)
        {
            double neededKw = physics.PowerFor(inflowKw + ((storedKwh - freeKwh) / hours), plan.Gain);
            powerKw = double.ClampNative(neededKw, minKw, maxKw);
            unmetKw += neededKw - powerKw > StoragePhysics.NegligibleKwh ? (neededKw - powerKw) * plan.Gain : 0;
            offsetKwh = storedKwh - plan.StoredKwh;
        }

        (next.PowerKw, next.UpKw, next.DownKw) = (powerKw, powerKw - minKw, maxKw - powerKw);
        (next.Gain, next.ReboundKw) = (plan.Gain, plan.PowerKw - powerKw);
        (next.UnmetKw, next.BaselineUnmetKw, next.StoredKwh) = (unmetKw, plan.UnmetKw, storedKwh);

        // In a step in which the baseline leaves heat unmet, the temperature margin is not offered.
        double leastKwh = double.MaxNative(plug.TargetKwh, plan.UnmetKw > 0 ? 0 : physics.FloorKwh);
        next.SpareKwh = double.MaxNative(0, storedKwh - leastKwh);
        return Math.Abs(offsetKwh) <= StoragePhysics.NegligibleKwh ? 0 : offsetKwh;
    }
}
