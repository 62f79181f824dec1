using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CellSim.Core.Flexibility;
using Block = System.Runtime.Intrinsics.Vector256<double>;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>
/// Courses on which a heating system reaches or exceeds one delivery, counted from its baseline, in every step. Each step first
/// gives every store what its limits need. The power that the delivery leaves goes to the hot water until that is as warm as
/// projected, and then to the room, the buffer and the hot water. A delivery holds if that keeps all limits, so the answer is
/// always safe. Four deliveries are tried at once.
/// </summary>
/// <param name="physics">Of the system.</param>
/// <param name="course">The steps to hold, with their limits.</param>
/// <param name="range">Their rebound, counted from what is already promised, and how far their power may move.</param>
/// <param name="direction">1 for up, −1 for down. Sizes are positive in this direction.</param>
internal readonly ref struct FirmHeating(
    HeatingPhysics physics, ReadOnlySpan<ProjectedHeating> course, ReadOnlySpan<ProjectedStep> range, int direction)
{
    /// <summary>The search ends within this share of the range that it started with.</summary>
    private const double Precision = 0.02;

    private const double RoundingKw = 1e-10;

    private readonly ReadOnlySpan<ProjectedHeating> _course = course;
    private readonly ReadOnlySpan<ProjectedStep> _range = range;

    /// <summary>The size that the projection itself holds.</summary>
    public double ProjectedSizeKw()
    {
        double sizeKw = double.PositiveInfinity;
        foreach (ref readonly ProjectedStep step in _range)
        {
            sizeKw = double.MinNative(sizeKw, direction * step.ReboundKw);
        }

        return sizeKw;
    }

    /// <summary>The largest size that it finds to hold.</summary>
    /// <param name="start">The levels before the first step.</param>
    /// <param name="heldKw">A size that is known to hold.</param>
    public double LargestSizeKw(in HeatLevels start, double heldKw)
    {
        double limitKw = double.PositiveInfinity;
        foreach (ref readonly ProjectedStep step in _range)
        {
            limitKw = double.MinNative(limitKw, (direction * step.ReboundKw) + (direction > 0 ? step.UpKw : step.DownKw));
        }

        double precisionKw = Math.Max(Precision * (limitKw - heldKw), Offer.NegligibleKw);
        for (bool isFirst = true; limitKw - heldKw > precisionKw; isFirst = false)
        {
            Block sizesKw = isFirst
                ? FirstSizesKw(heldKw, limitKw)
                : All(heldKw) + (Vector256.Create(0.2, 0.4, 0.6, 0.8) * (limitKw - heldKw));
            uint holding = Follow(start, sizesKw, 0, []);
            int best = 31 - int.LeadingZeroCount((int)holding);
            (heldKw, limitKw) = (best >= 0 ? sizesKw[best] : heldKw, best < Lanes.Count - 1 ? sizesKw[best + 1] : limitKw);
        }

        return heldKw;
    }

    /// <summary>Whether a size holds from a step on. The heats from there on are written if it does.</summary>
    public bool TryPlan(in HeatLevels start, double sizeKw, int first, Span<Heats> heats) =>
        Follow(start, Vector256.Create(sizeKw), first, heats) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block Min(Block one, Block other) => Vector256.MinNative(one, other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block Max(Block one, Block other) => Vector256.MaxNative(one, other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block All(double value) => Vector256.Create(value);

    /// <summary>Takes as much of the wanted heat as the power and the compressor's time that are left allow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block Take(Block wantedKw, in Duty duty, ref Block powerKw, ref Block share)
    {
        if (!Vector256.GreaterThanAny(Min(wantedKw, powerKw), All(RoundingKw / 100)))
        {
            return Block.Zero;
        }

        Block heatKw = Max(Min(Min(wantedKw, powerKw * duty.Cop), share * duty.HeatKw), Block.Zero);
        (powerKw, share) = (powerKw - (heatKw * duty.PowerPerHeat), share - (heatKw * duty.SharePerKw));
        return heatKw;
    }

    /// <summary>Sizes around the one that all stores together would hold if heat could move freely among them.</summary>
    private Block FirstSizesKw(double heldKw, double limitKw)
    {
        (double retention, double gainHours, double directHours, _) = physics.Room;
        (double hours, double reboundKwh, double estimateKw) = (0, 0, limitKw);
        for (int index = 0; index < _course.Length; index++)
        {
            ref readonly ProjectedStep step = ref _range[index];
            double reboundKw = direction * step.ReboundKw, slackKwh = direction > 0 ? step.SpareKwh : step.RoomKwh;
            (hours, reboundKwh) = ((retention * hours) + gainHours, (retention * reboundKwh) + (gainHours * reboundKw));
            double kwh = reboundKwh + (directHours * reboundKw) + (slackKwh * _course[index].Conditions.Space.PowerPerHeat);
            estimateKw = double.MinNative(estimateKw, kwh / (hours + directHours));
        }

        double strideKw = 4.9 * Precision * (limitKw - heldKw);
        Block sizesKw = All(Math.Max(estimateKw, heldKw + (4 * strideKw))) - (Vector256.Create(3.0, 2, 1, 0) * strideKw);

        // Zero is often the answer, so the nearest size moves there.
        return limitKw < 0 ? sizesKw : sizesKw & Vector256.GreaterThanOrEqual(Vector256.Abs(sizesKw), All(strideKw / 2));
    }

    /// <returns>A bit for each size that holds.</returns>
    private uint Follow(in HeatLevels start, Block sizesKw, int first, Span<Heats> heats)
    {
        (Block mass, Block buffer, Block water) = (All(start.MassKwh), All(start.BufferKwh), All(start.WaterKwh));
        (double hours, double perHour, double perMass, double perFelt) =
            (physics.Hours, physics.PerHour, physics.HeatPerMassKwh, physics.HeatPerFeltKwh);
        (Block zero, Block deliveryKw, uint holding) = (Block.Zero, sizesKw * direction, 0b1111);
        for (int index = first; index < _course.Length && holding != 0; index++)
        {
            ref readonly ProjectedHeating step = ref _course[index];
            ref readonly ProjectedStep free = ref _range[index];
            ref readonly HeatLimits limits = ref step.Limits;
            ref readonly Duty spaceDuty = ref step.Conditions.Space, waterDuty = ref step.Conditions.Water;
            mass = (mass * physics.Room.Retention) + All(step.Conditions.DriftKwh);
            buffer *= physics.BufferRetention;
            water = (water * physics.WaterRetention) - All(hours * step.Conditions.DrawKw);

            // What the limits need.
            Block roomKw =
                Max(Max((All(limits.Least.MassKwh) - mass) * perMass, (All(limits.LeastFeltKwh) - mass) * perFelt), zero);
            Block mostRoomKw =
                Max(Min((All(limits.Most.MassKwh) - mass) * perMass, (All(limits.MostFeltKwh) - mass) * perFelt), zero);
            Block leastChargeKw = (All(limits.Least.BufferKwh) - buffer) * perHour;
            Block mostSpaceKw = Max(mostRoomKw + ((All(limits.Most.BufferKwh) - buffer) * perHour), zero);
            Block spaceKw = Max(roomKw + leastChargeKw, zero);
            Block waterKw = Max((All(limits.Least.WaterKwh) - water) * perHour, zero);
            Block pumpedWaterKw = Min(waterKw, All(waterDuty.HeatKw)), share = Block.One - (pumpedWaterKw * waterDuty.SharePerKw);
            Block pumpedSpaceKw = Min(spaceKw, share * spaceDuty.HeatKw);
            Block rodKw = waterKw - pumpedWaterKw + (spaceKw - pumpedSpaceKw);
            share -= pumpedSpaceKw * spaceDuty.SharePerKw;
            Block neededKw = (pumpedWaterKw * waterDuty.PowerPerHeat) + (pumpedSpaceKw * spaceDuty.PowerPerHeat) + rodKw;

            // What the delivery leaves.
            Block aimKw = All(free.PowerKw + free.ReboundKw) - deliveryKw;
            (Block lowestKw, Block highestKw) = (All(free.PowerKw - free.UpKw), All(free.PowerKw + free.DownKw));
            (lowestKw, highestKw) = direction > 0 ? (lowestKw, Min(highestKw, aimKw)) : (Max(lowestKw, aimKw), highestKw);
            Block targetKw = direction > 0 ? highestKw : lowestKw, leftKw = targetKw - neededKw;
            Block projectedKwh = All(double.MinNative(step.End.WaterKwh, limits.Most.WaterKwh));
            waterKw += Take(((projectedKwh - water) * perHour) - waterKw, waterDuty, ref leftKw, ref share);
            spaceKw += Take(mostSpaceKw - spaceKw, spaceDuty, ref leftKw, ref share);
            waterKw += Take(((All(limits.Most.WaterKwh) - water) * perHour) - waterKw, waterDuty, ref leftKw, ref share);
            if (step.Power.RodKw > Offer.NegligibleKw)
            {
                Block extraKw = Max(Min(Min(leftKw, mostSpaceKw - spaceKw), All(step.Power.RodKw) - rodKw), zero);
                (spaceKw, leftKw) = (spaceKw + extraKw, leftKw - extraKw);
            }

            Block powerKw = targetKw - leftKw;
            Block excessKw = Max(
                Max(powerKw - highestKw, lowestKw - powerKw),
                Max(rodKw - All(physics.RodKw), Max(roomKw - mostRoomKw, spaceKw - mostSpaceKw)));
            holding &= Vector256.LessThanOrEqual(excessKw, All(RoundingKw)).ExtractMostSignificantBits();

            // The room keeps to its projected heat while the buffer allows it.
            Block leastRoomKw = Max(roomKw, spaceKw - ((All(limits.Most.BufferKwh) - buffer) * perHour));
            roomKw = Max(Min(Min(Max(All(step.Heats.RoomKw), leastRoomKw), mostRoomKw), spaceKw - leastChargeKw), zero);
            mass += roomKw * physics.Room.GainHours;
            buffer += (spaceKw - roomKw) * hours;
            water = Max(water + (waterKw * hours), zero);
            if (!heats.IsEmpty)
            {
                heats[index] = new Heats(roomKw[0], spaceKw[0], waterKw[0]);
            }
        }

        return holding;
    }
}
