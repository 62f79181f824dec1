using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>
/// A heat pump with its building and tanks over a stretch of its baseline's steps. No store may get colder, and the room no
/// warmer, than both its limit and that baseline.
/// </summary>
internal sealed class HeatingSystemModel
{
    /// <param name="model">Receives the variables and rows.</param>
    /// <param name="physics">Of the system.</param>
    /// <param name="steps">Of its baseline.</param>
    /// <param name="start">The levels before the first.</param>
    /// <param name="isFlexibility">
    /// True if it may use all that an offer could: the whole band, the buffer's permitted deviation and the whole rod. False for
    /// a schedule, which keeps the room at its set point or above, and uses no more of the rod than the baseline.
    /// </param>
    public HeatingSystemModel(
        LinearModel model, HeatingPhysics physics, ReadOnlySpan<PlannedHeating> steps, HeatLevels start, bool isFlexibility)
    {
        int count = steps.Length;
        (RoomKw, SpaceKw, WaterKw, PowerKw) = (new Linear[count], new Linear[count], new Linear[count], new Linear[count]);
        (Linear massKwh, Linear bufferKwh, Linear waterKwh) = (start.MassKwh, start.BufferKwh, start.WaterKwh);
        (double hours, double marginKwh) = (physics.Hours, isFlexibility ? physics.BufferMarginKwh : 0);
        var misses = new List<Linear>();
        Linear Miss()
        {
            misses.Add(isFlexibility ? 0 : model.Variable());
            return misses[^1];
        }

        Linear Level(Linear value, double leastKwh, double mostKwh)
        {
            Linear level = model.Variable(leastKwh, mostKwh);
            model.Equal(level, value);
            return level;
        }

        for (int index = 0; index < count; index++)
        {
            ref readonly PlannedHeating plan = ref steps[index];
            ref readonly HeatingConditions step = ref plan.Conditions;
            (SpaceKw[index], WaterKw[index], PowerKw[index]) =
                AddSupply(model, step, isFlexibility ? physics.RodKw : plan.Power.RodKw);
            RoomKw[index] = model.Variable();
            massKwh = Level(
                (physics.Room.Retention * massKwh) + step.DriftKwh + (physics.Room.GainHours * RoomKw[index]),
                double.NegativeInfinity,
                double.PositiveInfinity);
            Linear feltKwh = massKwh + (physics.Room.DirectHours * RoomKw[index]);
            double baselineKwh = physics.FeltKwh(plan.End, plan.Heats);
            model.AtLeast(feltKwh + Miss(), Math.Min(baselineKwh, isFlexibility ? step.ColdestKwh : step.SetKwh));
            model.AtMost(feltKwh - Miss(), Math.Max(baselineKwh, step.WarmestKwh));
            bufferKwh = Level(
                (physics.BufferRetention * bufferKwh) + (hours * (SpaceKw[index] - RoomKw[index])),
                -marginKwh,
                physics.BufferKwh + marginKwh);
            Linear unmetKwh = (plan.End.WaterKwh < 0 ? model.Variable(0, -plan.End.WaterKwh) : 0) + Miss();
            waterKwh = Level(
                (physics.WaterRetention * waterKwh) + (hours * (WaterKw[index] - step.DrawKw)) + unmetKwh,
                Math.Clamp(plan.End.WaterKwh, 0, physics.LeastWaterKwh),
                physics.WaterKwh);
        }

        MissedKwh = Linear.Sum(misses);
    }

    public Linear[] RoomKw { get; }

    public Linear[] SpaceKw { get; }

    public Linear[] WaterKw { get; }

    /// <summary>Of compressor and rod.</summary>
    public Linear[] PowerKw { get; }

    /// <summary>
    /// By how much a schedule misses its limits. It may have to, if it starts from other levels than the baseline.
    /// </summary>
    public Linear MissedKwh { get; }

    private static (Linear SpaceKw, Linear WaterKw, Linear PowerKw) AddSupply(
        LinearModel model, in HeatingConditions step, double rodKw)
    {
        (Linear spaceShare, Linear waterShare) = (model.Variable(0, 1), model.Variable(0, 1));
        model.AtMost(spaceShare + waterShare, 1);
        (Linear spaceRodKw, Linear waterRodKw) = (0, 0);
        if (rodKw > 0)
        {
            (spaceRodKw, waterRodKw) = (model.Variable(), model.Variable());

            // The rod runs only beside a busy compressor. This is as near to that as a linear row comes.
            model.AtMost(spaceRodKw + waterRodKw, rodKw * (spaceShare + waterShare));
        }

        (Linear spaceKw, Linear waterKw) = (step.Space.HeatKw * spaceShare, step.Water.HeatKw * waterShare);
        return (
            spaceKw + spaceRodKw,
            waterKw + waterRodKw,
            (step.Space.PowerPerHeat * spaceKw) + (step.Water.PowerPerHeat * waterKw) + spaceRodKw + waterRodKw);
    }
}
