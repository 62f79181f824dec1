using System.Runtime.Intrinsics;
using CellSim.Core.Flexibility;
using Block = System.Runtime.Intrinsics.Vector256<double>;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>
/// Searches for the largest deliveries that a heating system holds on <see cref="HeldCourses{TDirection}"/>. Sizes are positive
/// in their direction, which is 1 for up and −1 for down.
/// </summary>
/// <param name="physics">Of the system.</param>
/// <param name="course">The steps to hold, with their limits.</param>
/// <param name="range">Their rebound, counted from what is already promised, and how far their power may move.</param>
internal readonly ref struct FirmHeating(
    HeatingPhysics physics, ReadOnlySpan<ProjectedHeating> course, ReadOnlySpan<ProjectedStep> range)
{
    /// <summary>The search ends within this share of the range that it started with.</summary>
    private const double Precision = 0.02;

    private readonly ReadOnlySpan<ProjectedHeating> _course = course;
    private readonly ReadOnlySpan<ProjectedStep> _range = range;

    /// <summary>The size that the projection itself holds.</summary>
    public double ProjectedSizeKw(int direction)
    {
        double sizeKw = double.PositiveInfinity;
        foreach (ref readonly ProjectedStep step in _range)
        {
            sizeKw = double.MinNative(sizeKw, direction * step.ReboundKw);
        }

        return sizeKw;
    }

    /// <summary>The largest sizes that it finds to hold.</summary>
    /// <param name="start">The levels before the first step.</param>
    /// <param name="heldUpKw">A size up that is known to hold.</param>
    /// <param name="heldDownKw">The same for down.</param>
    public (double UpKw, double DownKw) LargestSizesKw(in HeatLevels start, double heldUpKw, double heldDownKw)
    {
        (double limitUpKw, double limitDownKw) = (double.PositiveInfinity, double.PositiveInfinity);
        foreach (ref readonly ProjectedStep step in _range)
        {
            limitUpKw = double.MinNative(limitUpKw, step.UpKw + step.ReboundKw);
            limitDownKw = double.MinNative(limitDownKw, step.DownKw - step.ReboundKw);
        }

        (Search up, Search down) = (new(heldUpKw, limitUpKw), new(heldDownKw, limitDownKw));
        for (bool isFirst = true; !(up.IsDone && down.IsDone); isFirst = false)
        {
            Block upKw = isFirst && !up.IsDone ? FirstSizesKw(1, heldUpKw, limitUpKw) : up.EvenSizesKw;
            Block downKw = isFirst && !down.IsDone ? FirstSizesKw(-1, heldDownKw, limitDownKw) : down.EvenSizesKw;
            (uint holdingUp, uint holdingDown) = Follow(start, upKw, !up.IsDone, downKw, !down.IsDone);
            up.Learn(upKw, holdingUp);
            down.Learn(downKw, holdingDown);
        }

        return (up.HeldKw, down.HeldKw);
    }

    /// <summary>The same for one direction. The other starts above any limit, and so is not searched.</summary>
    public double LargestSizeKw(in HeatLevels start, int direction, double heldKw) => direction > 0
        ? LargestSizesKw(start, heldKw, double.PositiveInfinity).UpKw
        : LargestSizesKw(start, double.PositiveInfinity, heldKw).DownKw;

    /// <summary>Whether a size holds from a step on. The heats from there on are written if it does.</summary>
    public bool TryPlan(in HeatLevels start, int direction, double sizeKw, int first, Span<Heats> heats) =>
        direction > 0 ? TryPlan<Up>(start, sizeKw, first, heats) : TryPlan<Down>(start, sizeKw, first, heats);

    private bool TryPlan<TDirection>(in HeatLevels start, double sizeKw, int first, Span<Heats> heats)
        where TDirection : struct, IDirection
    {
        var courses = new HeldCourses<TDirection>(start, Vector256.Create(sizeKw));
        for (int index = first; index < _course.Length && courses.Holding != 0; index++)
        {
            heats[index] = courses.Advance(physics, _course[index], _range[index]);
        }

        return courses.Holding != 0;
    }

    /// <summary>Each step of a course waits for the one before, so the processor can overlap the two directions.</summary>
    private (uint HoldingUp, uint HoldingDown) Follow(in HeatLevels start, Block upKw, bool triesUp, Block downKw, bool triesDown)
    {
        var up = new HeldCourses<Up>(start, upKw, triesUp);
        var down = new HeldCourses<Down>(start, downKw, triesDown);
        for (int index = 0; index < _course.Length && (up.Holding | down.Holding) != 0; index++)
        {
            if (up.Holding != 0)
            {
                up.Advance(physics, _course[index], _range[index]);
            }

            if (down.Holding != 0)
            {
                down.Advance(physics, _course[index], _range[index]);
            }
        }

        return (up.Holding, down.Holding);
    }

    /// <summary>Sizes around the one that all stores together would hold if heat could move freely among them.</summary>
    private Block FirstSizesKw(int direction, double heldKw, double limitKw)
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
        Block sizesKw =
            Vector256.Create(Math.Max(estimateKw, heldKw + (4 * strideKw))) - (Vector256.Create(3.0, 2, 1, 0) * strideKw);

        // Zero is often the answer, so the nearest size moves there.
        return limitKw < 0
            ? sizesKw
            : sizesKw & Vector256.GreaterThanOrEqual(Vector256.Abs(sizesKw), Vector256.Create(strideKw / 2));
    }

    /// <summary>The search in one direction, between a size that is known to hold and the most that can.</summary>
    private struct Search(double heldKw, double limitKw)
    {
        private readonly double _precisionKw = Math.Max(Precision * (limitKw - heldKw), Offer.NegligibleKw);
        private double _limitKw = limitKw;

        public double HeldKw { get; private set; } = heldKw;

        public readonly bool IsDone => !(_limitKw - HeldKw > _precisionKw);

        public readonly Block EvenSizesKw =>
            Vector256.Create(HeldKw) + (Vector256.Create(0.2, 0.4, 0.6, 0.8) * (_limitKw - HeldKw));

        /// <param name="sizesKw">Rising.</param>
        /// <param name="holding">A bit for each that held.</param>
        public void Learn(Block sizesKw, uint holding)
        {
            if (!IsDone)
            {
                int best = 31 - int.LeadingZeroCount((int)holding);
                (HeldKw, _limitKw) = (best >= 0 ? sizesKw[best] : HeldKw, best < Lanes.Count - 1 ? sizesKw[best + 1] : _limitKw);
            }
        }
    }
}
