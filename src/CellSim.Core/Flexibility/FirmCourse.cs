using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pair = System.Runtime.Intrinsics.Vector128<double>;

namespace CellSim.Core.Flexibility;

/// <summary>
/// The course that a device takes to reach or exceed one delivery, counted from its baseline, in every step of a projection. It
/// gives exactly that delivery, except where its power limit or its opposite boundary forces it to give more. No other course
/// leaves more energy for the later steps, so the delivery can be held if and only if this course keeps the boundaries.
/// </summary>
/// <remarks>
/// All powers in here are sizes: positive in the direction of the event. The energy that the course uses is piecewise linear in
/// the size, so Newton's method finds the largest size in a few passes. Bisection guards it. A pass follows both directions at
/// once: each pair holds the number for up, and then that for down.
/// </remarks>
/// <param name="projection">The steps to hold. Their rebound counts from what is already promised.</param>
/// <param name="rates">Those of the store.</param>
internal readonly ref struct FirmCourse(ReadOnlySpan<ProjectedStep> projection, StoreRates rates)
{
    private const double RoundingKwh = 1e-12;
    private const double PrecisionKw = 1e-11;
    private const int MostPasses = 60;

    private readonly ReadOnlySpan<ProjectedStep> _projection = projection;

    private static Pair Signs => Vector128.Create(1.0, -1);

    private static Pair Infinite => Vector128.Create(double.PositiveInfinity);

    /// <summary>The largest deliveries that can be held: positive for up. Each may lie against its direction.</summary>
    /// <param name="upBoundKw">A delivery up that it is known not to exceed. A close one saves passes.</param>
    /// <param name="downBoundKw">The same for down.</param>
    public (double UpKw, double DownKw) LargestKw(
        double upBoundKw = double.PositiveInfinity, double downBoundKw = double.NegativeInfinity)
    {
        // Following the projection gives the least rebound, and no step can give more than its power limit allows.
        (Pair heldKw, Pair limitKw) = (Infinite, Vector128.Create(upBoundKw, -downBoundKw));
        foreach (ref readonly ProjectedStep step in _projection)
        {
            Pair reboundKw = Signs * step.ReboundKw;
            heldKw = Vector128.MinNative(heldKw, reboundKw);
            limitKw = Vector128.MinNative(limitKw, reboundKw + Vector128.Create(step.UpKw, step.DownKw));
        }

        (Search up, Search down) = (new(heldKw[0], limitKw[0]), new(heldKw[1], limitKw[1]));
        for (int pass = 0; pass < MostPasses && !(up.IsDone && down.IsDone); pass++)
        {
            Pair sizeKw = Vector128.Create(up.SizeKw, down.SizeKw);
            (Pair excessKwh, Pair nextKw) = Follow(sizeKw, sizeKw - (Signs * _projection[0].ReboundKw), 0, []);
            up.Learn(excessKwh[0] <= RoundingKwh, nextKw[0]);
            down.Learn(excessKwh[1] <= RoundingKwh, nextKw[1]);
        }

        return (up.LargestKw, 0 - down.LargestKw);
    }

    /// <summary>Plans the power of each step, and returns the part of the first step's dispatch that keeps the promise.</summary>
    /// <param name="direction">1 for up, −1 for down.</param>
    /// <param name="firmKw">The delivery to hold; at most <see cref="LargestKw"/>.</param>
    /// <param name="dispatchKw">For the first step, from inside the offer.</param>
    /// <param name="powerKw">Receives one value per step.</param>
    public double Plan(int direction, double firmKw, double dispatchKw, Span<double> powerKw)
    {
        double sizeKw = direction * firmKw, firstKw = direction * dispatchKw;
        double safeKw = sizeKw - (direction * _projection[0].ReboundKw);
        if (firstKw > safeKw + Offer.NegligibleKw && !Holds(direction, sizeKw, firstKw))
        {
            for (int pass = 0; pass < MostPasses; pass++)
            {
                double middleKw = (safeKw + firstKw) / 2;
                (safeKw, firstKw) = Holds(direction, sizeKw, middleKw) ? (middleKw, firstKw) : (safeKw, middleKw);
            }

            firstKw = safeKw;
        }

        Holds(direction, sizeKw, firstKw, powerKw);
        return direction * firstKw;
    }

    private static double Toward(int direction, Pair pair) => direction > 0 ? pair[0] : pair[1];

    /// <summary>The energy into the store for each kWh of these powers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pair RateAt(Pair powerKw, Pair gain, Pair dischargeFactor) =>
        Vector128.ConditionalSelect(Vector128.GreaterThanOrEqual(powerKw, Pair.Zero), gain, dischargeFactor);

    private bool Holds(int direction, double sizeKw, double firstKw, Span<double> powerKw = default) =>
        Toward(direction, Follow(Vector128.Create(sizeKw), Vector128.Create(firstKw), direction, powerKw).ExcessKwh)
        <= RoundingKwh;

    /// <param name="sizeKw">To hold.</param>
    /// <param name="firstKw">The dispatch of the first step.</param>
    /// <param name="planned">The direction whose powers are written.</param>
    /// <param name="powerKw">Receives them, unless it is empty.</param>
    /// <returns>How far the course passes a boundary, and the size at which it would just not if it were linear.</returns>
    private (Pair ExcessKwh, Pair NextKw) Follow(Pair sizeKw, Pair firstKw, int planned, Span<double> powerKw)
    {
        (Pair retention, Pair hours) = (Vector128.Create(rates.Retention), Vector128.Create(rates.StepHours));
        Pair dischargeFactor = Vector128.Create(rates.DischargeFactor);
        (Pair usedKwh, Pair kwhPerKw, Pair excessKwh, Pair changeKw) = (Pair.Zero, Pair.Zero, -Infinite, Infinite);
        for (int index = 0; index < _projection.Length; index++)
        {
            ref readonly ProjectedStep step = ref _projection[index];
            (Pair projectedKw, Pair gain) = (Vector128.Create(step.PowerKw), Vector128.Create(step.Gain));
            Pair aheadKwh = Vector128.Create(step.SpareKwh, step.RoomKwh);
            Pair leastKwh = -Vector128.Create(step.RoomKwh, step.SpareKwh), leastKw = -Vector128.Create(step.DownKw, step.UpKw);
            Pair wantedKw = index == 0 ? firstKw : sizeKw - (Signs * step.ReboundKw);
            Pair stepKw = projectedKw - (Signs * Vector128.MaxNative(wantedKw, leastKw));
            Pair rate = RateAt(stepKw, gain, dischargeFactor);
            Pair projectedInflowKw = projectedKw * RateAt(projectedKw, gain, dischargeFactor);
            usedKwh = (retention * usedKwh) + (Signs * hours * (projectedInflowKw - (stepKw * rate)));
            kwhPerKw = (retention * kwhPerKw) + (Vector128.GreaterThanOrEqual(wantedKw, leastKw) & (hours * rate));
            if (step.UnmetKw > 0)
            {
                (usedKwh, kwhPerKw) = AfterUnmetDemand(step, usedKwh, kwhPerKw);
            }

            if (!powerKw.IsEmpty)
            {
                powerKw[index] = PlannedKw(step, planned, Toward(planned, stepKw), Toward(planned, usedKwh - leastKwh));
            }

            kwhPerKw &= Vector128.GreaterThanOrEqual(usedKwh, leastKwh);
            usedKwh = Vector128.MaxNative(usedKwh, leastKwh);
            excessKwh = Vector128.MaxNative(excessKwh, usedKwh - aheadKwh);
            changeKw = Vector128.MinNative(changeKw, Vector128.ConditionalSelect(
                Vector128.GreaterThan(kwhPerKw, Pair.Zero), (aheadKwh - usedKwh) / kwhPerKw, Infinite));
        }

        return (excessKwh, sizeKw + changeKw);
    }

    /// <summary>A step's power, moved further in the direction where the course would cross the opposite boundary.</summary>
    /// <param name="step">As projected.</param>
    /// <param name="direction">Of the event.</param>
    /// <param name="stepKw">The power that gives the delivery.</param>
    /// <param name="marginKwh">How far that power stays from the opposite boundary; negative beyond it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PlannedKw(in ProjectedStep step, int direction, double stepKw, double marginKwh)
    {
        double rate = stepKw >= 0 ? step.Gain : rates.DischargeFactor;
        double inflowKw = (stepKw * rate) + (direction * Math.Min(0, marginKwh) / rates.StepHours);
        double forcedKw = marginKwh >= 0 ? stepKw : inflowKw / (inflowKw >= 0 ? step.Gain : rates.DischargeFactor);
        return step.PowerKw
            - (direction * Math.Min(direction * (step.PowerKw - forcedKw), direction > 0 ? step.UpKw : step.DownKw));
    }

    /// <summary>A larger size down would add energy, so there the case of no extra energy counts as one with some.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Pair UsedKwh, Pair KwhPerKw) AfterUnmetDemand(in ProjectedStep step, Pair usedKwh, Pair kwhPerKw)
    {
        (double upKwh, bool isUsedUpByUp) = usedKwh[0] < 0 ? LeftAfterUnmetDemand(step, -usedKwh[0]) : (-usedKwh[0], false);
        (double downKwh, bool isUsedUpByDown) =
            usedKwh[1] > -RoundingKwh ? LeftAfterUnmetDemand(step, usedKwh[1]) : (usedKwh[1], false);
        return (
            Vector128.Create(-upKwh, downKwh),
            Vector128.Create(isUsedUpByUp ? 0 : kwhPerKw[0], isUsedUpByDown ? 0 : kwhPerKw[1]));
    }

    /// <summary>
    /// What is left of extra energy in a step with unmet demand. Demand that only the projection leaves unmet takes it first.
    /// Demand that the baseline leaves unmet too takes it only once the store is back above empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double LeftKwh, bool IsUsedUp) LeftAfterUnmetDemand(in ProjectedStep step, double extraKwh)
    {
        double sharedKwh = rates.StepHours * Math.Min(step.UnmetKw, step.BaselineUnmetKw);
        extraKwh -= (rates.StepHours * step.UnmetKw) - sharedKwh;
        double aboveEmptyKwh = extraKwh + Math.Min(0, step.StoredKwh);
        return extraKwh < 0
            ? (0, true)
            : (extraKwh - double.ClampNative(aboveEmptyKwh, 0, sharedKwh), aboveEmptyKwh >= 0 && aboveEmptyKwh < sharedKwh);
    }

    /// <summary>The search in one direction, between a size that is known to hold and the most that can.</summary>
    private struct Search(double heldKw, double limitKw)
    {
        private double _heldKw = heldKw;
        private double _limitKw = limitKw;
        private bool _hasTriedHeld;

        /// <summary>The one to try next.</summary>
        public double SizeKw { get; private set; } = limitKw;

        public bool IsDone { get; private set; } = !(limitKw - heldKw > PrecisionKw);

        public readonly double LargestKw => Math.Abs(_heldKw) < Offer.NegligibleKw ? 0 : _heldKw;

        /// <summary>Takes in whether <see cref="SizeKw"/> held, and the size that Newton's method goes on to.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Learn(bool holds, double nextKw)
        {
            if (IsDone)
            {
                return;
            }

            (_heldKw, _limitKw, _hasTriedHeld) = holds ? (SizeKw, _limitKw, true) : (_heldKw, SizeKw, _hasTriedHeld);
            IsDone = (holds && nextKw <= SizeKw + PrecisionKw) || _limitKw - _heldKw <= PrecisionKw;
            SizeKw = nextKw > _heldKw && nextKw < _limitKw ? nextKw
                : _hasTriedHeld ? (_heldKw + _limitKw) / 2
                : _heldKw;
        }
    }
}

/// <summary>The share of stored energy that outlasts a step, its length, and the energy given up per kWh fed in.</summary>
internal readonly record struct StoreRates(double Retention, double StepHours, double DischargeFactor);
