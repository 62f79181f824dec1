using System.Runtime.CompilerServices;
using CellSim.Core.Flexibility;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>How a held power is shared among the stores of a heating system.</summary>
/// <param name="Mass">The building's part.</param>
/// <param name="Buffer">The buffer's part.</param>
/// <param name="FollowsCompressor">
/// False if hot water has the rest in every step. True if the two parts add up to 1, and share only what falls to space heating
/// when each step's power is cut evenly.
/// </param>
internal readonly record struct StoreShares(double Mass, double Buffer, bool FollowsCompressor = false);

/// <summary>The largest power that a heating system can hold for each duration.</summary>
/// <remarks>
/// With a fixed rule for sharing the power, every store moves in proportion to it, so each limit of each step bounds it directly.
/// One rule gives each store a constant part. For up there is a second, which cuts the compressor whatever it is heating, and so
/// lasts through a charge of the hot-water tank. An entry is the better of the two. It is exact for one store and for one step,
/// unless the rod runs, and otherwise cautious. The rod can be cut, but is not offered as down.
/// </remarks>
internal static class HeatingCurves
{
    /// <param name="physics">Of the system.</param>
    /// <param name="course">With its limits narrowed.</param>
    /// <param name="range">How far the whole power may move in each step.</param>
    /// <param name="curveKw">Cleared; receives the entries.</param>
    /// <param name="shares">Receives the rule of each entry that is not zero.</param>
    public static void FillUp(
        HeatingPhysics physics,
        ReadOnlySpan<ProjectedHeating> course,
        ReadOnlySpan<ProjectedStep> range,
        Span<double> curveKw,
        Span<StoreShares> shares)
    {
        (var constant, var even) = (new Budgets(), new Budgets());
        (double spaceKw, double waterKw, double totalKw) = (Budgets.Any, Budgets.Any, Budgets.Any);
        for (int index = 0; index < course.Length; index++)
        {
            ref readonly ProjectedHeating step = ref course[index];
            totalKw = double.MinNative(totalKw, range[index].UpKw);
            if (totalKw < Offer.NegligibleKw)
            {
                return;
            }

            (spaceKw, waterKw) = (double.MinNative(spaceKw, step.Power.SpaceKw), double.MinNative(waterKw, step.Power.WaterKw));
            (HeatLevels spare, double feltKwh) = (step.End.Minus(step.Limits.Least), step.FeltKwh - step.Limits.LeastFeltKwh);
            constant.Spend(physics, HeatPerKw(step, followsCompressor: false), spare, feltKwh, step.Heats.RoomKw);
            even.Spend(physics, HeatPerKw(step, followsCompressor: true), spare, feltKwh, step.Heats.RoomKw);
            double fromSpaceKw = double.MinNative(constant.MassKw + constant.BufferKw, spaceKw);
            double constantKw = fromSpaceKw + double.MinNative(constant.WaterKw, waterKw);
            double evenKw = double.MinNative(even.MassKw + even.BufferKw, even.WaterKw);
            double sizeKw = double.MinNative(totalKw, double.MaxNative(constantKw, evenKw));
            if (sizeKw < Offer.NegligibleKw)
            {
                return;
            }

            curveKw[index] = sizeKw;
            shares[index] = constantKw >= sizeKw
                ? constant.Share(fromSpaceKw, constantKw)
                : even.Share(sizeKw, sizeKw) with { FollowsCompressor = true };
        }
    }

    /// <summary>The same for down.</summary>
    public static void FillDown(
        HeatingPhysics physics,
        ReadOnlySpan<ProjectedHeating> course,
        ReadOnlySpan<ProjectedStep> range,
        Span<double> curveKw,
        Span<StoreShares> shares)
    {
        var budgets = new Budgets();
        (double spaceKw, double waterKw, double totalKw) = (Budgets.Any, Budgets.Any, Budgets.Any);
        for (int index = 0; index < course.Length; index++)
        {
            ref readonly ProjectedHeating step = ref course[index];
            totalKw = double.MinNative(totalKw, range[index].DownKw);
            if (totalKw < Offer.NegligibleKw)
            {
                return;
            }

            ref readonly Duty space = ref step.Conditions.Space, water = ref step.Conditions.Water;
            spaceKw = double.MinNative(spaceKw, step.Power.SpareShare * space.HeatKw * space.PowerPerHeat);
            waterKw = double.MinNative(waterKw, step.Power.SpareShare * water.HeatKw * water.PowerPerHeat);
            budgets.Spend(
                physics,
                (space.Cop, water.Cop),
                step.Limits.Most.Minus(step.End),
                step.Limits.MostFeltKwh - step.FeltKwh,
                double.PositiveInfinity);

            // The duty that draws more power gets the compressor's spare time first.
            double toSpaceKw = double.MinNative(budgets.MassKw + budgets.BufferKw, spaceKw);
            double toWaterKw = double.MinNative(budgets.WaterKw, waterKw);
            (toSpaceKw, toWaterKw) = waterKw > spaceKw
                ? (double.MinNative(toSpaceKw, spaceKw * (1 - (toWaterKw / waterKw))), toWaterKw)
                : (toSpaceKw, double.MinNative(toWaterKw, waterKw * (1 - (toSpaceKw / spaceKw))));
            totalKw = double.MinNative(totalKw, toSpaceKw + toWaterKw);
            if (totalKw < Offer.NegligibleKw)
            {
                return;
            }

            (curveKw[index], shares[index]) = (-totalKw, budgets.Share(toSpaceKw, toSpaceKw + toWaterKw));
        }
    }

    /// <summary>The heats of a step in which a flexibility is delivered by a rule.</summary>
    public static Heats Deliver(in ProjectedHeating step, StoreShares shares, double flexibilityKw)
    {
        (double spaceRate, double waterRate) = flexibilityKw > 0
            ? HeatPerKw(step, shares.FollowsCompressor)
            : (step.Conditions.Space.Cop, step.Conditions.Water.Cop);
        double spaceShare = shares.Mass + shares.Buffer, waterShare = shares.FollowsCompressor ? 1 : Math.Max(0, 1 - spaceShare);
        var perKw = new Heats(shares.Mass * spaceRate, spaceShare * spaceRate, waterShare * waterRate);
        (double lowKw, double highKw) = (0, flexibilityKw);

        // The rod is cut first, and costs less heat than the rule allows for.
        for (int pass = 0; pass < 55 && flexibilityKw > 0 && step.Power.RodKw > Offer.NegligibleKw; pass++)
        {
            double middleKw = (lowKw + highKw) / 2;
            double cutKw =
                step.Power.TotalKw - HeatingPhysics.PowerFor(step.Heats.Plus(perKw, -middleKw), step.Conditions).TotalKw;
            (lowKw, highKw) = cutKw < flexibilityKw ? (middleKw, highKw) : (lowKw, middleKw);
        }

        Heats heats = step.Heats.Plus(perKw, -highKw);
        return new Heats(Math.Max(0, heats.RoomKw), Math.Max(0, heats.SpaceKw), Math.Max(0, heats.WaterKw));
    }

    /// <summary>At most the heat that space heating and hot water lose for each kW of up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Space, double Water) HeatPerKw(in ProjectedHeating step, bool followsCompressor)
    {
        if (followsCompressor)
        {
            double perKw = 1 / step.Power.TotalKw;
            return (step.Heats.SpaceKw * perKw, step.Heats.WaterKw * perKw);
        }

        return step.Power.RodKw <= Offer.NegligibleKw
            ? (step.Conditions.Space.Cop, step.Conditions.Water.Cop)
            : (step.Heats.SpaceKw / Math.Max(step.Power.SpaceKw, 1e-30), step.Heats.WaterKw / Math.Max(
                step.Power.WaterKw, 1e-30));
    }

    /// <summary>For each store, the largest power that it could have taken alone in all steps so far.</summary>
    private struct Budgets()
    {
        /// <summary>Beyond any device, but finite, so that it can be multiplied by zero.</summary>
        public const double Any = 1e15;

        public double MassKw = Any, BufferKw = Any, WaterKw = Any;

        // How far a kW, held in those steps, has moved each store.
        private double _massHours, _bufferHours, _waterHours;

        /// <summary>Holds the power for one more step.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Spend(
            HeatingPhysics physics, (double Space, double Water) heatPerKw, in HeatLevels slack, double feltKwh, double roomKw)
        {
            _massHours = (physics.Room.Retention * _massHours) + (physics.Room.GainHours * heatPerKw.Space);
            _bufferHours = (physics.BufferRetention * _bufferHours) + (physics.Hours * heatPerKw.Space);
            _waterHours = (physics.WaterRetention * _waterHours) + (physics.Hours * heatPerKw.Water);
            Bound(ref MassKw, _massHours, slack.MassKwh);
            Bound(ref MassKw, _massHours + (physics.Room.DirectHours * heatPerKw.Space), feltKwh);
            Bound(ref MassKw, heatPerKw.Space, roomKw);
            Bound(ref BufferKw, _bufferHours, slack.BufferKwh);
            Bound(ref WaterKw, _waterHours, slack.WaterKwh);
        }

        /// <summary>Space heating's part goes to the buffer first, so that the room feels as little as possible.</summary>
        public readonly StoreShares Share(double spaceKw, double totalKw)
        {
            double bufferKw = double.MinNative(BufferKw, spaceKw), perKw = 1 / totalKw;
            return new StoreShares((spaceKw - bufferKw) * perKw, bufferKw * perKw);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Bound(ref double sizeKw, double perKw, double slack)
        {
            if (sizeKw * perKw > slack)
            {
                sizeKw = slack > 0 ? slack / perKw : 0;
            }
        }
    }
}
