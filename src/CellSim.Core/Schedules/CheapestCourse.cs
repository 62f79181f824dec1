namespace CellSim.Core.Schedules;

/// <summary>
/// Finds the power of one store that costs its home the least, by dynamic programming over the stored energy. It needs no
/// solver and no search, so its time is bounded for any prices. A battery never charges and discharges in one step, and a home
/// never imports and exports in one.
/// </summary>
/// <remarks>
/// The result is exact while the costs are convex: no export price above the import price, and none below zero for a battery
/// with losses. Otherwise it is exact until a cost has more than <see cref="MostCorners"/> corners, and then loses the faintest.
/// </remarks>
internal sealed class CheapestCourse
{
    private const int MostCorners = 200;

    [ThreadStatic]
    private static CheapestCourse? _ofThread;

    private readonly CostCurve _byIdleEnergy = new();

    // For each step of the stretch: what an inflow costs in it, and what the later steps cost by the energy that it ends with.
    private readonly List<(CostCurve Inflow, CostCurve Later)> _costs = [];

    /// <summary>The store's power in each step. Energy that is left at the end has no value.</summary>
    public static double[] Plan(HomeStretch home, StoreStretch store)
    {
        CheapestCourse course = _ofThread ??= new CheapestCourse();
        course.PriceLaterSteps(home, store);
        (double[] powerKw, double storedKwh) = (new double[home.Steps], store.StartKwh);
        for (int step = 0; step < powerKw.Length; step++)
        {
            (CostCurve inflow, CostCurve later) = course._costs[step];
            double inflowKwh = Choose(inflow, later, store.IdleKwh(step, storedKwh), store.InflowKwh(step, -home.OtherKw[step]));
            powerKw[step] = store.Take(step, inflowKwh, ref storedKwh);
        }

        return powerKw;
    }

    /// <summary>The cheapest inflow. Of equally cheap ones it takes the nearest to that which leaves the meter at zero.</summary>
    private static double Choose(CostCurve inflow, CostCurve later, double idleKwh, double balancingKwh)
    {
        double leastKwh = Math.Min(Math.Max(inflow.Points[0].Kwh, -idleKwh), inflow.Points[^1].Kwh);
        double mostKwh = Math.Max(Math.Min(inflow.Points[^1].Kwh, later.Points[^1].Kwh - idleKwh), leastKwh);
        (double bestKwh, double bestEur) = (0, double.PositiveInfinity);
        void Try(double kwh)
        {
            double eur = inflow.At(kwh) + later.At(idleKwh + kwh);
            if (eur < bestEur - CostCurve.RoundingEur
                || (eur <= bestEur + CostCurve.RoundingEur && Math.Abs(kwh - balancingKwh) < Math.Abs(bestKwh - balancingKwh)))
            {
                (bestKwh, bestEur) = (kwh, Math.Min(eur, bestEur));
            }
        }

        Try(Math.Clamp(balancingKwh, leastKwh, mostKwh));
        foreach ((double kwh, _) in inflow.Points)
        {
            Try(Math.Clamp(kwh, leastKwh, mostKwh));
        }

        foreach ((double kwh, _) in later.Points)
        {
            if (kwh - idleKwh > leastKwh && kwh - idleKwh < mostKwh)
            {
                Try(kwh - idleKwh);
            }
        }

        return bestKwh;
    }

    /// <summary>The cost has corners where the device or the meter turns. Unmet heat counts as a dear inflow.</summary>
    private static void PriceInflows(HomeStretch home, StoreStretch store, int step, CostCurve costs)
    {
        (double otherKw, double hours) = (home.OtherKw[step], store.Physics.StepHours);
        (double minKw, double maxKw) = (store.Physics.MinKw, store.Physics.MaxKwAt(store.Steps[step].Gain));
        double balancingKw = Math.Clamp(-otherKw, minKw, maxKw);
        costs.Clear();
        foreach (double powerKw in (ReadOnlySpan<double>)[minKw, Math.Min(0, balancingKw), Math.Max(0, balancingKw), maxKw])
        {
            costs.Add(
                store.InflowKwh(step, powerKw),
                hours * (home.CostPerHour(step, otherKw + powerKw) + (store.WearEurPerKwh * Math.Abs(powerKw))));
        }

        double demandKwh = hours * store.Steps[step].DemandKw;
        costs.Add(costs.Points[^1].Kwh + demandKwh, costs.Points[^1].Eur + (HomeStretch.UnmetHeatEurPerKwh * demandKwh));
    }

    private void PriceLaterSteps(HomeStretch home, StoreStretch store)
    {
        while (_costs.Count < home.Steps)
        {
            _costs.Add((new CostCurve(), new CostCurve()));
        }

        CostCurve last = _costs[home.Steps - 1].Later;
        last.Clear();
        last.Add(0, 0);
        last.Add(store.Physics.CapacityKwh, 0);
        for (int step = home.Steps - 1; step >= 0; step--)
        {
            PriceInflows(home, store, step, _costs[step].Inflow);
            if (step > 0)
            {
                CheapestInflow.Combine(_costs[step].Inflow, _costs[step].Later, _byIdleEnergy);
                ToStartOfStep(store, step, _costs[step - 1].Later);
            }
        }
    }

    /// <summary>Turns the cost by the idle energy at the end of a step into that by the stored energy at its start.</summary>
    private void ToStartOfStep(StoreStretch store, int step, CostCurve costs)
    {
        (double emptyKwh, double fullKwh) = (store.IdleKwh(step, 0), store.IdleKwh(step, store.Physics.CapacityKwh));

        // Only differences matter, and small numbers keep them precise.
        double fullEur = _byIdleEnergy.At(fullKwh);
        costs.Clear();
        costs.Add(0, _byIdleEnergy.At(emptyKwh) - fullEur);
        foreach ((double kwh, double eur) in _byIdleEnergy.Points)
        {
            if (kwh > emptyKwh && kwh < fullKwh - (2 * CostCurve.RoundingKwh))
            {
                costs.Add((kwh - emptyKwh) / store.Physics.Retention, eur - fullEur);
            }
        }

        costs.Add(store.Physics.CapacityKwh, 0);
        costs.Thin(costs.IsConvex ? int.MaxValue : MostCorners);
    }
}
