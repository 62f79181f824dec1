using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>
/// A heating system's projection with all that follows from it: its curves, its firm curves and its plan for an event. One
/// serves all heating systems of a thread, so it is valid until that thread projects again.
/// </summary>
internal sealed class HeatingOffers
{
    [ThreadStatic]
    private static HeatingOffers? _ofThread;

    private ProjectedHeating[] _course = [];
    private StoreShares[] _shares = [];
    private double[] _curveKw = [];
    private HeatingPhysics _physics;
    private HeatLevels _start;
    private int _steps;

    private HeatingOffers(HeatingPhysics physics) => _physics = physics;

    public Span<ProjectedHeating> Course => _course.AsSpan(0, _steps);

    /// <summary>With room for a course of so many steps from given levels.</summary>
    public static HeatingOffers For(HeatingPhysics physics, HeatLevels start, int steps)
    {
        HeatingOffers offers = _ofThread ??= new HeatingOffers(physics);
        if (offers._course.Length < steps)
        {
            (offers._course, offers._shares, offers._curveKw) =
                (new ProjectedHeating[steps], new StoreShares[steps], new double[steps]);
        }

        (offers._physics, offers._start, offers._steps) = (physics, start, steps);
        return offers;
    }

    /// <summary>Describes the course as that of one store, which is how markets, grids and traces see a device.</summary>
    public void Summarise(Span<ProjectedStep> summary)
    {
        for (int index = 0; index < summary.Length; index++)
        {
            ref readonly ProjectedHeating course = ref _course[index];
            ref readonly Duty space = ref course.Conditions.Space, water = ref course.Conditions.Water;
            ref ProjectedStep sum = ref summary[index];
            (HeatLevels spare, HeatLevels room) = (course.End.Minus(course.Limits.Least), course.Limits.Most.Minus(course.End));
            (sum.PowerKw, sum.UpKw, sum.Gain) = (course.Power.TotalKw, course.Power.TotalKw, space.Cop);
            (sum.ReboundKw, sum.UnmetKw, sum.BaselineUnmetKw) = (course.BaselineKw - sum.PowerKw, 0, 0);
            sum.ReboundKw = Math.Abs(sum.ReboundKw) < StoragePhysics.NegligibleKwh ? 0 : sum.ReboundKw;
            sum.DownKw =
                course.Power.SpareShare * double.MaxNative(space.HeatKw * space.PowerPerHeat, water.HeatKw * water.PowerPerHeat);
            sum.StoredKwh = _physics.UsableKwh(course.End);
            sum.SpareKwh =
                double.MinNative(spare.MassKwh, course.FeltKwh - course.Limits.LeastFeltKwh) + spare.BufferKwh + spare.WaterKwh;
            sum.RoomKwh =
                double.MinNative(room.MassKwh, course.Limits.MostFeltKwh - course.FeltKwh) + room.BufferKwh + room.WaterKwh;
        }
    }

    /// <summary>Takes a reserve off the summary, and off the buffer, the building and the hot water in this order.</summary>
    public void DeductReserve(Reserve reserve, int step, Span<ProjectedStep> summary)
    {
        Boundaries.DeductReserve(reserve, step, summary);
        for (int index = 0; index < summary.Length; index++)
        {
            ref ProjectedHeating course = ref _course[index];
            ref HeatLimits limits = ref course.Limits;
            double energyKwh = reserve.EnergyKwh[step + index];
            HeatLevels below = Kept(energyKwh, course.End.Minus(limits.Least), course.FeltKwh - limits.LeastFeltKwh);
            HeatLevels above = Kept(energyKwh, limits.Most.Minus(course.End), limits.MostFeltKwh - course.FeltKwh);
            (limits.Least, limits.LeastFeltKwh) = (limits.Least.Plus(below), limits.LeastFeltKwh + below.MassKwh);
            (limits.Most, limits.MostFeltKwh) = (limits.Most.Minus(above), limits.MostFeltKwh - above.MassKwh);
        }
    }

    /// <param name="summary">Prepared by <see cref="FirmCurves.Prepare"/>.</param>
    /// <param name="offer">Has its curves, and receives the firm ones.</param>
    /// <param name="isWhole">False for only the entries of the whole horizon.</param>
    public void FillFirm(ReadOnlySpan<ProjectedStep> summary, Offer offer, bool isWhole)
    {
        (double upKw, double downKw) = (0, 0);
        for (int steps = offer.Steps; steps >= (isWhole ? 1 : offer.Steps); steps--)
        {
            // What holds for longer holds for less long too.
            (double heldUpKw, double heldDownKw) = FirmSizesKw(summary[..steps], offer);
            if (steps == offer.Steps)
            {
                (upKw, downKw) = (heldUpKw, heldDownKw);
                offer.Firm.SetHorizon(upKw, 0 - downKw);
                continue;
            }

            (upKw, downKw) = (Math.Max(upKw, heldUpKw), Math.Max(downKw, heldDownKw));
            offer.Firm.Expand(offer.Steps);
            offer.Firm.Set(steps, upKw, 0 - downKw);
        }
    }

    /// <summary>Plans the heats that hold a share of an event, and returns the delivery that they hold.</summary>
    /// <param name="summary">Of the whole horizon, and prepared.</param>
    /// <param name="offer">For the event's first step.</param>
    /// <param name="share">What is asked.</param>
    /// <param name="dispatched">The first step's heats under the whole dispatch. They are kept if the rest still holds.</param>
    /// <param name="heats">Receives one entry for each step of the event.</param>
    public double PlanEvent(ReadOnlySpan<ProjectedStep> summary, Offer offer, Firm share, Heats dispatched, Span<Heats> heats)
    {
        int direction = share.Direction;
        double sizeKw = Math.Min(direction * share.Kw, direction * offer.Firm.At(direction, heats.Length));
        sizeKw = PlanAlone(summary, offer, direction, sizeKw, heats);

        // As much of the dispatch on top of the plan's first step as still leaves a course for the others.
        var rest = new FirmHeating(_physics, Course[..heats.Length], summary[..heats.Length]);
        (Heats planned, Heats[] trial) = (heats[0], new Heats[heats.Length]);
        (HeatLevels idle, double lowPart, double highPart) = (_physics.Idle(_start, _course[0].Conditions), 0, 1);
        for (int pass = 0; pass < 12 && lowPart < 1; pass++)
        {
            double part = pass == 0 ? 1 : (lowPart + highPart) / 2;
            trial[0] = planned.Plus(dispatched.Plus(planned, -1), part);
            bool holds = rest.TryPlan(_physics.End(idle, trial[0]).Held, direction, sizeKw, 1, trial);
            (lowPart, highPart) = holds ? (part, highPart) : (lowPart, part);
            (holds ? trial : []).CopyTo(heats);
        }

        return direction * sizeKw;
    }

    private static HeatLevels Kept(double energyKwh, in HeatLevels slack, double feltKwh)
    {
        double bufferKwh = Math.Min(energyKwh, slack.BufferKwh);
        double massKwh = Math.Min(energyKwh - bufferKwh, Math.Min(slack.MassKwh, feltKwh));
        return new HeatLevels(massKwh, bufferKwh, Math.Min(energyKwh - bufferKwh - massKwh, slack.WaterKwh));
    }

    /// <summary>
    /// On the baseline it is the ordinary entry. Otherwise that entry on top of the least rebound starts a search.
    /// </summary>
    private (double UpKw, double DownKw) FirmSizesKw(ReadOnlySpan<ProjectedStep> summary, Offer offer)
    {
        var firm = new FirmHeating(_physics, Course[..summary.Length], summary);
        double upKw = firm.ProjectedSizeKw(1) + offer.UpKw[summary.Length - 1];
        double downKw = firm.ProjectedSizeKw(-1) - offer.DownKw[summary.Length - 1];
        foreach (ref readonly ProjectedStep step in summary)
        {
            if (step.ReboundKw != 0)
            {
                (upKw, downKw) = firm.LargestSizesKw(_start, upKw, downKw);
                break;
            }
        }

        return (Math.Abs(upKw) < Offer.NegligibleKw ? 0 : upKw, Math.Abs(downKw) < Offer.NegligibleKw ? 0 : downKw);
    }

    /// <summary>Takes the first kind of course that holds a size. Returns that size, or else what the projection holds.</summary>
    private double PlanAlone(ReadOnlySpan<ProjectedStep> summary, Offer offer, int direction, double sizeKw, Span<Heats> heats)
    {
        var firm = new FirmHeating(_physics, Course[..heats.Length], summary[..heats.Length]);
        if (firm.TryPlan(_start, direction, sizeKw, 0, heats))
        {
            return sizeKw;
        }

        // The entry may come from a longer duration, and a larger size may hold where the search's rule fails on this one.
        for (int steps = heats.Length; steps <= summary.Length; steps++)
        {
            var longer = new FirmHeating(_physics, Course[..steps], summary[..steps]);
            double ordinaryKw = longer.ProjectedSizeKw(direction) + (direction * offer.Toward(direction)[steps - 1]);
            if (sizeKw <= ordinaryKw + Offer.NegligibleKw)
            {
                PlanByRule(summary, direction, sizeKw, heats);
                return sizeKw;
            }

            double largerKw = longer.LargestSizeKw(_start, direction, ordinaryKw);
            if (largerKw >= sizeKw - Offer.NegligibleKw && firm.TryPlan(_start, direction, largerKw, 0, heats))
            {
                return sizeKw;
            }
        }

        sizeKw = Math.Min(sizeKw, firm.ProjectedSizeKw(direction));
        PlanByRule(summary, direction, sizeKw, heats);
        return sizeKw;
    }

    /// <summary>Takes what each step's rebound lacks of a size from the stores, by the rule of the ordinary curve.</summary>
    private void PlanByRule(ReadOnlySpan<ProjectedStep> summary, int direction, double sizeKw, Span<Heats> heats)
    {
        Array.Clear(_curveKw);
        if (direction > 0)
        {
            HeatingCurves.FillUp(_physics, Course, summary, _curveKw, _shares);
        }
        else
        {
            HeatingCurves.FillDown(_physics, Course, summary, _curveKw, _shares);
        }

        for (int index = 0; index < heats.Length; index++)
        {
            double lackingKw =
                Math.Clamp(sizeKw - (direction * summary[index].ReboundKw), 0, Math.Abs(_curveKw[heats.Length - 1]));
            heats[index] = lackingKw == 0
                ? _course[index].Heats
                : HeatingCurves.Deliver(_course[index], _shares[heats.Length - 1], direction * lackingKw);
        }
    }
}
