using CellSim.Core.Devices.Storage;

namespace CellSim.Core.Schedules;

/// <summary>
/// The same plan as <see cref="CheapestCourse"/>, many times faster, for the usual prices under which each further kWh of inflow
/// costs no less than the one before. The store is then a stack of layers, each with the value that its energy has in later
/// steps, the most valuable at the bottom. A step buys inflow up to the level where that value falls below the price.
/// </summary>
internal sealed class ConvexCourse
{
    /// <summary>Prices that lie closer together than this are one.</summary>
    private const double RoundingEurPerKwh = 1e-11;

    /// <summary>Per step: discharging, charging, one of them again beyond the meter's turn, and unmet heat.</summary>
    private const int MostTranches = 4;

    /// <summary>
    /// Going back a step divides the layers by the retention, and their rounding errors with them. So a store must keep at least
    /// this share of its energy over the whole stretch.
    /// </summary>
    private const double LeastKeptShare = 1e-4;

    [ThreadStatic]
    private static ConvexCourse? _ofThread;

    private Tranche[] _tranches = [];
    private (double Kwh, double EurPerKwh)[] _layers = [];
    private int _bottom;
    private int _top;

    /// <summary>The store's power in each step. Null if the prices are not of that kind, or it leaks too fast.</summary>
    public static double[]? Plan(HomeStretch home, StoreStretch store)
    {
        ConvexCourse course = _ofThread ??= new ConvexCourse();
        bool keepsEnough = Math.Pow(store.Physics.Retention, home.Steps) >= LeastKeptShare;
        return keepsEnough && course.FindLevels(home, store) ? course.Follow(home, store) : null;
    }

    /// <summary>Splits a step's possible inflow into tranches with one price each, from the largest discharge upward.</summary>
    private static void PriceInflows(
        HomeStretch home, StoreStretch store, in StoragePhysics physics, int step, Span<Tranche> into)
    {
        ((double gain, double demandKw), double hours) = (store.Steps[step], physics.StepHours);
        (double import, double export, double wear) =
            (home.ImportEurPerKwh[step], home.ExportEurPerKwh[step], store.WearEurPerKwh);
        (double minKw, double maxKw) = (physics.MinKw, physics.MaxKwAt(gain));
        double balancingKw = double.ClampNative(-home.OtherKw[step], minKw, maxKw);
        (double outHours, double inHours, double perGain) = (hours * physics.DischargeFactor, hours * gain, 1 / gain);
        into[0] = new(outHours * (double.MinNative(0, balancingKw) - minKw), (export - wear) * physics.DischargeEfficiency);
        into[1] = balancingKw < 0
            ? new(outHours * -balancingKw, (import - wear) * physics.DischargeEfficiency)
            : new(inHours * balancingKw, (export + wear) * perGain);
        into[2] = new(inHours * (maxKw - double.MaxNative(0, balancingKw)), (import + wear) * perGain);
        into[3] = new(hours * demandKw, HomeStretch.UnmetHeatEurPerKwh);
    }

    /// <summary>Goes back through the steps, and finds up to which level each tranche is worth its price.</summary>
    private bool FindLevels(HomeStretch home, StoreStretch store)
    {
        if (_tranches.Length < MostTranches * home.Steps)
        {
            (_tranches, _layers) =
                (new Tranche[MostTranches * home.Steps], new (double, double)[(MostTranches * home.Steps) + 1]);
        }

        StoragePhysics physics = store.Physics;
        (_bottom, _top, _layers[0]) = (0, 1, (physics.CapacityKwh, 0));
        for (int step = home.Steps - 1; step >= 0; step--)
        {
            Span<Tranche> tranches = _tranches.AsSpan(MostTranches * step, MostTranches);
            PriceInflows(home, store, physics, step, tranches);
            if (!Insert(tranches, out double rangeKwh))
            {
                return false;
            }

            // The layers now span all energies from which some inflow ends the step within the store. Only part can occur.
            double belowEmptyKwh = rangeKwh + store.InflowKwh(step, physics.MinKw) + store.IdleKwh(step, 0);
            Cut(belowEmptyKwh, rangeKwh - belowEmptyKwh + ((1 - physics.Retention) * physics.CapacityKwh));
            for (int layer = _bottom; physics.Retention < 1 && layer < _top; layer++)
            {
                _layers[layer] = (_layers[layer].Kwh / physics.Retention, _layers[layer].EurPerKwh * physics.Retention);
            }
        }

        return true;
    }

    /// <summary>Adds each tranche as a layer, since stored energy saves buying it. False if their prices don't rise.</summary>
    private bool Insert(Span<Tranche> tranches, out double rangeKwh)
    {
        (double Kwh, double EurPerKwh)[] layers = _layers;
        (int layer, double levelKwh, double dearer, double tiedKwh) = (_bottom, 0, double.PositiveInfinity, 0);
        rangeKwh = 0;
        for (int index = tranches.Length - 1; index >= 0; index--)
        {
            ref Tranche tranche = ref tranches[index];
            if (tranche.Kwh <= 0)
            {
                continue;
            }

            double price = tranche.EurPerKwh;
            if (price > dearer + RoundingEurPerKwh)
            {
                return false;
            }

            for (; layer < _top && layers[layer].EurPerKwh > price + RoundingEurPerKwh; layer++)
            {
                (levelKwh, tiedKwh) = (levelKwh + layers[layer].Kwh, 0);
            }

            if (layer == _top || layers[layer].EurPerKwh < price - RoundingEurPerKwh)
            {
                for (int above = _top++; above > layer; above--)
                {
                    layers[above] = layers[above - 1];
                }

                layers[layer] = (0, price);
            }

            // The levels are those of the later steps, so what this step has added is taken off.
            tranche.PaysUpToKwh = levelKwh - (rangeKwh - tiedKwh);
            tranche.BreaksEvenUpToKwh = tranche.PaysUpToKwh + layers[layer].Kwh - tiedKwh;
            layers[layer].Kwh += tranche.Kwh;
            (rangeKwh, tiedKwh, dearer) = (rangeKwh + tranche.Kwh, tiedKwh + tranche.Kwh, price);
        }

        return true;
    }

    private void Cut(double bottomKwh, double topKwh)
    {
        for (; _bottom < _top - 1 && _layers[_bottom].Kwh <= bottomKwh; _bottom++)
        {
            bottomKwh -= _layers[_bottom].Kwh;
        }

        _layers[_bottom].Kwh -= bottomKwh;
        for (; _bottom < _top - 1 && _layers[_top - 1].Kwh <= topKwh; _top--)
        {
            topKwh -= _layers[_top - 1].Kwh;
        }

        _layers[_top - 1].Kwh -= topKwh;
    }

    /// <summary>Of equally cheap inflows it takes the nearest to that which leaves the meter at zero.</summary>
    private double[] Follow(HomeStretch home, StoreStretch store)
    {
        (double[] powerKw, double storedKwh, double minKw) = (new double[home.Steps], store.StartKwh, store.Physics.MinKw);
        for (int step = 0; step < powerKw.Length; step++)
        {
            double idleKwh = store.IdleKwh(step, storedKwh), fromKwh = store.InflowKwh(step, minKw);

            // An empty store gives nothing, whatever the price.
            (double leastKwh, double mostKwh) = (double.MaxNative(fromKwh, -idleKwh), double.MaxNative(fromKwh, -idleKwh));
            foreach (ref readonly Tranche tranche in _tranches.AsSpan(MostTranches * step, MostTranches))
            {
                if (tranche.Kwh > 0)
                {
                    (double paysKwh, double breaksEvenKwh) = (tranche.PaysUpToKwh - idleKwh, tranche.BreaksEvenUpToKwh - idleKwh);
                    double toKwh = fromKwh + tranche.Kwh;
                    leastKwh = paysKwh > fromKwh ? double.MinNative(paysKwh, toKwh) : leastKwh;
                    mostKwh = breaksEvenKwh > fromKwh ? double.MinNative(breaksEvenKwh, toKwh) : mostKwh;
                    fromKwh = toKwh;
                }
            }

            double inflowKwh = double.MaxNative(leastKwh, double.MinNative(store.InflowKwh(step, -home.OtherKw[step]), mostKwh));
            powerKw[step] = store.Take(step, inflowKwh, ref storedKwh);
        }

        return powerKw;
    }

    /// <summary>A part of a step's possible inflow, and what each kWh of it costs.</summary>
    private record struct Tranche(double Kwh, double EurPerKwh)
    {
        /// <summary>Below this level at the end of the step, stored energy is worth more than the price.</summary>
        public double PaysUpToKwh { get; set; }

        /// <summary>Below this level it is worth no less.</summary>
        public double BreaksEvenUpToKwh { get; set; }
    }
}
