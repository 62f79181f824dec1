using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CellSim.Core.Flexibility;
using Block = System.Runtime.Intrinsics.Vector256<double>;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>
/// Four courses on which a heating system reaches or exceeds a delivery, counted from its baseline, in every step. Each step
/// first gives every store what its limits need. The power that the delivery leaves goes to the hot water until that is as warm
/// as projected, and then to the room, the buffer and the hot water. A delivery holds if that keeps all limits, so the answer is
/// always safe.
/// </summary>
/// <param name="start">The levels before the first step.</param>
/// <param name="sizesKw">The delivery of each course, positive in the direction.</param>
/// <param name="areTried">False for courses that count as failed from the start.</param>
internal struct HeldCourses<TDirection>(in HeatLevels start, Block sizesKw, bool areTried = true)
    where TDirection : struct, IDirection
{
    private const double RoundingKw = 1e-10;

    private readonly Block _deliveryKw = sizesKw * TDirection.Sign;
    private Block _massKwh = All(start.MassKwh);
    private Block _bufferKwh = All(start.BufferKwh);
    private Block _waterKwh = All(start.WaterKwh);

    /// <summary>A bit for each course that has kept all limits so far.</summary>
    public uint Holding { get; private set; } = areTried ? 0b1111u : 0;

    /// <summary>Runs the next step, and returns the heats of the first course in it.</summary>
    /// <param name="physics">Of the system.</param>
    /// <param name="step">As projected, with its limits.</param>
    /// <param name="free">Its rebound, counted from what is already promised, and how far its power may move.</param>
    public Heats Advance(HeatingPhysics physics, in ProjectedHeating step, in ProjectedStep free)
    {
        (double hours, double perHour, double perMass, double perFelt) =
            (physics.Hours, physics.PerHour, physics.HeatPerMassKwh, physics.HeatPerFeltKwh);
        Block zero = Block.Zero;
        ref readonly HeatLimits limits = ref step.Limits;
        ref readonly Duty spaceDuty = ref step.Conditions.Space, waterDuty = ref step.Conditions.Water;
        Block mass = (_massKwh * physics.Room.Retention) + All(step.Conditions.DriftKwh);
        Block buffer = _bufferKwh * physics.BufferRetention;
        Block water = (_waterKwh * physics.WaterRetention) - All(hours * step.Conditions.DrawKw);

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
        Block aimKw = All(free.PowerKw + free.ReboundKw) - _deliveryKw;
        (Block lowestKw, Block highestKw) = (All(free.PowerKw - free.UpKw), All(free.PowerKw + free.DownKw));
        (lowestKw, highestKw) = TDirection.Sign > 0 ? (lowestKw, Min(highestKw, aimKw)) : (Max(lowestKw, aimKw), highestKw);
        Block targetKw = TDirection.Sign > 0 ? highestKw : lowestKw, leftKw = targetKw - neededKw;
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
        Holding &= Vector256.LessThanOrEqual(excessKw, All(RoundingKw)).ExtractMostSignificantBits();

        // The room keeps to its projected heat while the buffer allows it.
        Block leastRoomKw = Max(roomKw, spaceKw - ((All(limits.Most.BufferKwh) - buffer) * perHour));
        roomKw = Max(Min(Min(Max(All(step.Heats.RoomKw), leastRoomKw), mostRoomKw), spaceKw - leastChargeKw), zero);
        _massKwh = mass + (roomKw * physics.Room.GainHours);
        _bufferKwh = buffer + ((spaceKw - roomKw) * hours);
        _waterKwh = Max(water + (waterKw * hours), zero);
        return new Heats(roomKw[0], spaceKw[0], waterKw[0]);
    }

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
}
