namespace CellSim.Core.Devices.Storage;

/// <summary>One step of the course that a storage device takes if it is dispatched nothing.</summary>
internal struct ProjectedStep
{
    public double PowerKw;
    public double Gain;
    public double UnmetKw;

    /// <summary>At the end of the step.</summary>
    public double StoredKwh;

    /// <summary>How much less it may hold by then and still keep to the rest of the course.</summary>
    public double SpareKwh;

    /// <summary>How much more it may hold by then and still keep to the rest of the course.</summary>
    public double RoomKwh;
}

/// <summary>What takes a device off its baseline power, apart from the limits of its store.</summary>
/// <param name="LockedSteps">For so many steps it keeps <paramref name="LockedKw"/>.</param>
/// <param name="LockedKw">The set point of a running duty cycle.</param>
/// <param name="ReturnSteps">After that, it returns to the baseline state within so many; zero for no return.</param>
internal readonly record struct Steering(int LockedSteps, double LockedKw, int ReturnSteps);

/// <summary>
/// Projects a horizon: the device follows its baseline power from its actual stored energy, clipped where the store
/// would run empty or full. The state is carried as the offset from the baseline, so that no offset gives the
/// baseline to the bit.
/// </summary>
internal static class Projection
{
    /// <param name="baseline">Planned for all of <paramref name="course"/>.</param>
    /// <param name="step">The first step of the horizon.</param>
    /// <param name="offsetKwh">Actual minus baseline stored energy at its start.</param>
    /// <param name="steering">A duty cycle or return under way.</param>
    /// <param name="course">Receives one entry per step of the horizon.</param>
    public static void Project(
        StorageBaseline baseline, int step, double offsetKwh, Steering steering, Span<ProjectedStep> course)
    {
        ref readonly StoragePhysics physics = ref baseline.Physics;
        double keep = physics.Keep, floorKwh = physics.FloorKwh, ceilingKwh = physics.CeilingKwh;
        ReadOnlySpan<PlannedStep> ring = baseline.Ring;
        int slot = baseline.SlotOf(step);
        bool steered = steering.LockedSteps > 0 || steering.ReturnSteps > 0;
        for (int index = 0; index < course.Length; index++)
        {
            ref readonly PlannedStep plan = ref ring[slot];
            ref ProjectedStep next = ref course[index];
            slot = slot + 1 == ring.Length ? 0 : slot + 1;
            offsetKwh *= keep;
            double storedKwh = plan.StoredKwh + offsetKwh;
            next.Gain = plan.Gain;
            if (steered || storedKwh < floorKwh || storedKwh > ceilingKwh || plan.UnmetKw > 0)
            {
                double wantedKw = steered ? WantedPower(physics, plan, offsetKwh, steering, index) : plan.PowerKw;
                offsetKwh = Deviate(physics, plan, offsetKwh, wantedKw, ref next);
            }
            else
            {
                next.PowerKw = plan.PowerKw;
                next.UnmetKw = 0;
                next.StoredKwh = storedKwh;
                next.SpareKwh = storedKwh - floorKwh;
            }
        }

        NarrowToBoundaries(physics, course);
    }

    private static double WantedPower(
        in StoragePhysics physics, in PlannedStep plan, double offsetKwh, Steering steering, int index)
    {
        if (plan.UnmetKw > 0)
        {
            return plan.PowerKw;
        }

        if (index < steering.LockedSteps)
        {
            return steering.LockedKw;
        }

        if (steering.ReturnSteps == 0 || offsetKwh == 0)
        {
            return plan.PowerKw;
        }

        int stepsLeft = Math.Max(1, steering.ReturnSteps - (index - steering.LockedSteps));
        double inflowKw = physics.Inflow(plan.PowerKw, plan.Gain) - (offsetKwh / (stepsLeft * physics.StepHours));
        return physics.LimitPower(physics.PowerFor(inflowKw, plan.Gain));
    }

    /// <summary>A step that may leave the baseline power. Returns the offset at its end.</summary>
    private static double Deviate(
        in StoragePhysics physics, in PlannedStep plan, double offsetKwh, double powerKw, ref ProjectedStep next)
    {
        double hours = physics.StepHours;
        double inflowKw = physics.Inflow(powerKw, plan.Gain);
        offsetKwh += hours * (inflowKw - physics.Inflow(plan.PowerKw, plan.Gain));
        double unmetKw = plan.UnmetKw;
        if (unmetKw > 0 && offsetKwh > 0)
        {
            // The baseline's store is empty here, so the offset is heat in hand, and it goes to the unmet demand.
            double extraKw = Math.Min(offsetKwh / hours, unmetKw);
            unmetKw -= extraKw;
            offsetKwh -= hours * extraKw;
        }

        double freeKwh = plan.StoredKwh + offsetKwh;
        double storedKwh = Math.Clamp(freeKwh, physics.FloorKwh, physics.CeilingKwh);
        if (storedKwh != freeKwh)
        {
            double neededKw = physics.PowerFor(inflowKw + ((storedKwh - freeKwh) / hours), plan.Gain);
            powerKw = physics.LimitPower(neededKw);
            unmetKw += neededKw - powerKw > StoragePhysics.NegligibleKwh ? (neededKw - powerKw) * plan.Gain : 0;
            offsetKwh = storedKwh - plan.StoredKwh;
        }

        next.PowerKw = powerKw;
        next.UnmetKw = unmetKw;
        next.StoredKwh = storedKwh;

        // Comfort first: where the heat pump can't keep up, the permitted deviation is not for sale.
        next.SpareKwh = plan.UnmetKw > 0 ? Math.Max(0, storedKwh) : storedKwh - physics.FloorKwh;
        return Math.Abs(offsetKwh) <= StoragePhysics.NegligibleKwh ? 0 : offsetKwh;
    }

    /// <summary>
    /// Carries each later step's distance from the limits back to the earlier ones. An offset decays with the
    /// store's loss, and extra heat is also used up by unmet demand.
    /// </summary>
    private static void NarrowToBoundaries(in StoragePhysics physics, Span<ProjectedStep> course)
    {
        double growth = 1 / physics.Keep, ceilingKwh = physics.CeilingKwh, hours = physics.StepHours;
        double spareKwh = double.PositiveInfinity, roomKwh = double.PositiveInfinity;
        for (int index = course.Length - 1; index >= 0; index--)
        {
            ref ProjectedStep projected = ref course[index];
            spareKwh = double.MinNative(spareKwh, projected.SpareKwh);
            roomKwh = double.MinNative(roomKwh, ceilingKwh - projected.StoredKwh);
            projected.SpareKwh = spareKwh;
            projected.RoomKwh = roomKwh;
            spareKwh *= growth;
            roomKwh = (roomKwh + (hours * projected.UnmetKw)) * growth;
        }
    }
}
