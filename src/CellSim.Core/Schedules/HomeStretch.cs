using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;

namespace CellSim.Core.Schedules;

/// <summary>All that decides a home's cheapest schedule over a stretch of steps. Each array has one entry per step.</summary>
/// <param name="OtherKw">The home's net draw without the devices to plan.</param>
/// <param name="ImportEurPerKwh">What the home pays.</param>
/// <param name="ExportEurPerKwh">What it earns.</param>
/// <param name="Stores">The devices with one plain store.</param>
/// <param name="Heating">Null unless a heating system is to be planned too.</param>
internal sealed record HomeStretch(
    double[] OtherKw, double[] ImportEurPerKwh, double[] ExportEurPerKwh, StoreStretch[] Stores, ISystemStretch? Heating = null)
{
    /// <summary>Far above any price, so that comfort comes first.</summary>
    public const double UnmetHeatEurPerKwh = 100;

    /// <summary>Breaks a battery's ties against cycling for no gain.</summary>
    public const double ThroughputEurPerKwh = 1e-5;

    public int Steps => OtherKw.Length;

    /// <summary>The most that the devices can add to the draw or take off it.</summary>
    public double DevicesKw => Stores.Sum(store => store.Physics.MaxKw) + (Heating?.MaxKw ?? 0);

    public double CostPerHour(int step, double drawKw) => drawKw * (drawKw > 0 ? ImportEurPerKwh : ExportEurPerKwh)[step];

    /// <summary>True if a battery could earn by charging and discharging at once, which burns energy.</summary>
    public bool PaysForLosses(int step) => Math.Min(ImportEurPerKwh[step], ExportEurPerKwh[step]) < 0;

    /// <summary>True if the home could earn by importing and exporting at once.</summary>
    public bool PaysForResale(int step) => ExportEurPerKwh[step] > ImportEurPerKwh[step];

    /// <summary>The net draw with the devices at these powers.</summary>
    public double[] DrawKw(double[][] powerKw) => [.. OtherKw.Select((kw, step) => kw + powerKw.Sum(device => device[step]))];
}

/// <summary>A device with one plain store over a stretch of steps.</summary>
/// <param name="Physics">Of the store and its converter.</param>
/// <param name="StartKwh">What it holds before the first step.</param>
/// <param name="Steps">The charge efficiency or COP, and the demand on the store.</param>
internal sealed record StoreStretch(StoragePhysics Physics, double StartKwh, (double Gain, double DemandKw)[] Steps)
{
    private readonly StoragePhysics _physics = Physics;

    /// <summary>Of electricity, in either direction.</summary>
    public double WearEurPerKwh => _physics.MinKw < 0 ? HomeStretch.ThroughputEurPerKwh : 0;

    /// <summary>What it would hold after a step with no inflow; below zero by the demand that it could not serve.</summary>
    public double IdleKwh(int step, double storedKwh) =>
        (_physics.Retention * storedKwh) - (_physics.StepHours * Steps[step].DemandKw);

    public double InflowKwh(int step, double powerKw) => _physics.StepHours * _physics.Inflow(powerKw, Steps[step].Gain);

    /// <summary>
    /// The part of a heater's tank above a least energy, as a store of its own. Its cheapest plan keeps the tank at or above that
    /// energy, or where even full power from the start can't, as high as that gets it.
    /// </summary>
    public StoreStretch Above(double leastKwh)
    {
        if (leastKwh <= 0)
        {
            return this;
        }

        var steps = new (double Gain, double DemandKw)[Steps.Length];
        (double fullestKwh, double floorKwh) = (StartKwh, Math.Min(leastKwh, StartKwh));
        for (int step = 0; step < steps.Length; step++)
        {
            double gain = Steps[step].Gain, idleKwh = IdleKwh(step, floorKwh);
            Take(step, InflowKwh(step, _physics.MaxKwAt(gain)), ref fullestKwh);
            floorKwh = Math.Min(leastKwh, fullestKwh);

            // Beside the draw, it serves the standing loss of what lies below, and any change in that.
            steps[step] = (gain, Math.Max(0, floorKwh - idleKwh) / _physics.StepHours);
        }

        return new(_physics with { CapacityKwh = _physics.CapacityKwh - leastKwh }, Math.Max(0, StartKwh - leastKwh), steps);
    }

    /// <summary>Takes the stored energy through a step, and returns the power that comes nearest to an inflow.</summary>
    public double Take(int step, double inflowKwh, ref double storedKwh)
    {
        double gain = Steps[step].Gain;
        double powerKw = _physics.LimitPower(_physics.PowerFor(inflowKwh / _physics.StepHours, gain), gain);
        storedKwh = double.ClampNative(IdleKwh(step, storedKwh) + InflowKwh(step, powerKw), 0, _physics.CapacityKwh);
        return powerKw;
    }
}

/// <summary>The schedules of a home over a stretch of steps.</summary>
/// <param name="PowerKw">Of each store, and then of the heating system.</param>
/// <param name="HeatsKw">The heating system's values, step after step; empty if there is none.</param>
/// <param name="GoesBothWays">True if a battery or the meter runs in both directions in one step, which neither can.</param>
internal sealed record StretchPlan(double[][] PowerKw, double[] HeatsKw, bool GoesBothWays = false);

/// <summary>Solves the linear program of a home's least cost. Returns null if that fails.</summary>
/// <param name="home">What to plan.</param>
/// <param name="guideKw">If given, each device keeps the direction of these powers wherever both ways at once could pay.</param>
internal delegate StretchPlan? ScheduleSolver(HomeStretch home, double[][]? guideKw);
