using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Planning;
using CellSim.Core.Schedules;
using CellSim.Optimization.Components;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Schedules;

/// <summary>A home's least cost over a stretch of steps as a general linear program, which a heating system needs.</summary>
internal static class ScheduleProgram
{
    private const double RoundingKw = 1e-7;

    /// <summary>
    /// Extreme sizes can make a simplex go round in circles. It is stopped by its pivots, since a time limit would make equal
    /// runs differ. The same rules out <see cref="Solver"/>, whose second attempt has no such limit.
    /// </summary>
    private const int MostPivotsPerVariable = 20;

    /// <inheritdoc cref="ScheduleSolver"/>
    public static StretchPlan? Solve(HomeStretch home, double[][]? guideKw) => Solve(home, guideKw, CancellationToken.None);

    public static StretchPlan? Solve(HomeStretch home, double[][]? guideKw, CancellationToken cancellation)
    {
        (StoreStretch[] stores, HeatingStretch? heating, double[] otherKw) =
            (home.Stores, (HeatingStretch?)home.Heating, home.OtherKw);
        var model = new LinearModel();
        var horizon = new Horizon(home.Steps, heating?.Physics.Hours ?? stores[0].Physics.StepHours);
        var ways = new List<(Linear In, Linear Out)>();
        void OneWay(Linear inKw, Linear outKw, double? guidingKw)
        {
            ways.Add((inKw, outKw));
            if (guidingKw is { } kw)
            {
                model.AtMost(kw >= 0 ? outKw : inKw, 0);
            }
        }

        var powerKw = new Linear[stores.Length][];
        foreach ((int device, StoreStretch whole) in stores.Index())
        {
            StoragePhysics physics = whole.Physics;
            var store =
                new StoreModel(model, horizon, physics.CapacityKwh, StoreEnds.From(whole.StartKwh), physics.LossPerHour);
            if (physics.MinKw == 0)
            {
                powerKw[device] = AddHeater(model, horizon, store, physics, whole.Steps);
                continue;
            }

            var battery =
                new BatteryModel(model, store, physics.MaxKw, whole.Steps[0].Gain, physics.DischargeEfficiency, oneWay: false);
            Linear throughputKwh = horizon.StepHours * Linear.Sum(battery.ChargeKw.Concat(battery.DischargeKw));
            model.Penalise(HomeStretch.ThroughputEurPerKwh * throughputKwh);
            powerKw[device] = battery.PowerKw;
            for (int index = 0; index < horizon.Steps; index++)
            {
                if (home.PaysForLosses(index))
                {
                    OneWay(battery.ChargeKw[index], battery.DischargeKw[index], guideKw?[device][index]);
                }
            }
        }

        HeatingSystemModel? system = heating is null
            ? null
            : new HeatingSystemModel(model, heating.Physics, heating.Usual, heating.Start, isFlexibility: false);
        if (system is not null)
        {
            model.Penalise(HomeStretch.UnmetHeatEurPerKwh * system.MissedKwh);
            powerKw = [.. powerKw, system.PowerKw];
        }

        double devicesKw = home.DevicesKw;
        double[]? guidingDrawKw = guideKw is null ? null : home.DrawKw(guideKw);
        model.Minimise(Linear.Sum(horizon.Steps, index =>
        {
            (double importPrice, double exportPrice) = (home.ImportEurPerKwh[index], home.ExportEurPerKwh[index]);
            double mostKw = Math.Abs(otherKw[index]) + devicesKw;
            Linear importKw = model.Variable(0, mostKw), exportKw = model.Variable(0, mostKw);
            model.Equal(importKw - exportKw, otherKw[index] + Linear.Sum(powerKw.Select(device => device[index])));
            if (home.PaysForResale(index))
            {
                OneWay(importKw, exportKw, guidingDrawKw?[index]);
            }

            return horizon.StepHours * ((importPrice * importKw) - (exportPrice * exportKw));
        }));

        // A solver's choice among equal optima depends on its earlier solves, which a resumed run or a worker has not made.
        using var solver = new NativeModel(
            withSwitches: false, new SolveLimits(), cancellation, MostPivotsPerVariable * model.Variables.Count);
        return solver.Solve(model) is { Status: SolveStatus.Optimal } solution
            ? new StretchPlan(
                Array.ConvertAll(powerKw, device => solution[device]),
                system is null ? [] : HeatingStretch.ValuesOf(horizon.Each(step => new Heats(
                    solution[system.RoomKw[step]], solution[system.SpaceKw[step]], solution[system.WaterKw[step]]))),
                ways.Exists(way => Math.Min(solution[way.In], solution[way.Out]) > RoundingKw))
            : null;
    }

    /// <summary>Returns its power in each step.</summary>
    private static Linear[] AddHeater(
        LinearModel model, Horizon horizon, StoreModel store, StoragePhysics physics, (double Gain, double DemandKw)[] given)
    {
        var pump = HeatPumpModel.RatedByPower(model, horizon, physics.MaxKw, step => given[step].Gain);
        Linear[] unmetKw = horizon.Each(step => model.Variable(0, given[step].DemandKw));
        for (int step = 0; step < horizon.Steps; step++)
        {
            model.Equal(store.InflowKw[step], pump.HeatKw[step] - given[step].DemandKw + unmetKw[step]);
            if (physics.MaxInflowKw is { } ratedHeatKw)
            {
                model.AtMost(pump.HeatKw[step], ratedHeatKw);
            }
        }

        model.Penalise(HomeStretch.UnmetHeatEurPerKwh * horizon.StepHours * Linear.Sum(unmetKw));
        return pump.PowerKw;
    }
}
