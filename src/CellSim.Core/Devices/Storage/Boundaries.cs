using CellSim.Core.Flexibility;

namespace CellSim.Core.Devices.Storage;

/// <summary>Turns a projection's distances from the store's limits into the boundaries that its offer must keep.</summary>
internal static class Boundaries
{
    /// <summary>Two boundaries that differ by less than this are one.</summary>
    private const double RoundingKwh = 1e-9;

    /// <summary>
    /// Carries each later step's distance from the limits back to the earlier ones. An offset decays with the store's loss, and
    /// extra heat is also used up by unmet demand.
    /// </summary>
    /// <param name="physics">Of the store.</param>
    /// <param name="projection">With each step's own spare energy.</param>
    /// <param name="protectedSteps">
    /// So many steps must keep their projected power. In later ones the device may stop when its store is full, and run at up to
    /// full power when it would otherwise fall short.
    /// </param>
    public static void Narrow(in StoragePhysics physics, Span<ProjectedStep> projection, int protectedSteps)
    {
        double growth = 1 / physics.Retention, ceilingKwh = physics.CeilingKwh, hours = physics.StepHours;
        double spareKwh = double.PositiveInfinity, roomKwh = double.PositiveInfinity;
        for (int index = projection.Length - 1; index >= 0; index--)
        {
            ref ProjectedStep projected = ref projection[index];

            // No controller charges ahead of a later need. So full power helps only against this step's own limit.
            bool wouldCatchUp = index >= protectedSteps && spareKwh >= projected.SpareKwh - RoundingKwh;
            spareKwh = double.MinNative(spareKwh, projected.SpareKwh);
            roomKwh = double.MinNative(roomKwh, ceilingKwh - projected.StoredKwh);
            projected.SpareKwh = spareKwh;
            projected.RoomKwh = roomKwh;
            if (wouldCatchUp)
            {
                spareKwh += hours * (physics.Inflow(projected.PowerKw + projected.DownKw, projected.Gain)
                    - physics.Inflow(projected.PowerKw, projected.Gain));
            }

            spareKwh *= growth;
            roomKwh = index < protectedSteps ? (roomKwh + (hours * projected.UnmetKw)) * growth : double.PositiveInfinity;
        }
    }

    /// <summary>Narrows a projection's boundaries by a reserve.</summary>
    /// <param name="reserve">What to keep back.</param>
    /// <param name="step">The first step of the projection.</param>
    /// <param name="projection">With its boundaries worked out.</param>
    public static void DeductReserve(Reserve reserve, int step, Span<ProjectedStep> projection)
    {
        for (int index = 0; index < projection.Length; index++)
        {
            ref ProjectedStep each = ref projection[index];
            double energyKwh = reserve.EnergyKwh[step + index];
            bool isClosed = reserve.Strict
                && double.MinNative(each.SpareKwh, each.RoomKwh) < energyKwh - StoragePhysics.NegligibleKwh;
            (each.UpKw, each.DownKw) = isClosed ? (0, 0) : PowerBeyond(reserve, each);
            each.SpareKwh = double.MaxNative(0, each.SpareKwh - energyKwh);
            each.RoomKwh = double.MaxNative(0, each.RoomKwh - energyKwh);
        }
    }

    /// <summary>How far a step's power can move without touching the power reserve, whatever the store holds.</summary>
    public static (double UpKw, double DownKw) PowerBeyond(Reserve reserve, in ProjectedStep step) =>
        reserve.Strict && double.MinNative(step.UpKw, step.DownKw) < reserve.PowerKw - Offer.NegligibleKw
            ? (0, 0)
            : (double.MaxNative(0, step.UpKw - reserve.PowerKw), double.MaxNative(0, step.DownKw - reserve.PowerKw));
}
