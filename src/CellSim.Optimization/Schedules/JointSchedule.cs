using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Planning;
using CellSim.Core.Schedules;
using CellSim.Core.Simulation;
using CellSim.Core.Tariffs;
using CellSim.Optimization.Components;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Schedules;

/// <summary>The schedules of a home over a stretch of steps.</summary>
/// <param name="PowerKw">Of each store, and then of the heating system.</param>
/// <param name="Heats">The heating system's; empty if there is none.</param>
internal sealed record StretchPlan(double[][] PowerKw, Heats[] Heats);

/// <summary>
/// Plans several stores of one home together, as a linear program. That is exact unless it would pay to go both ways in one
/// step: to charge and discharge, or to import and export. Then the stores take turns at finding their own cheapest course, which
/// picks one way for each such step, and the linear program is solved within those ways. No search is needed, so it never stalls.
/// </summary>
/// <param name="stores">Any baseline of each device, which gives its physics, COP and demand.</param>
/// <param name="heating">Any baseline of the home's heating system, if that is to be planned too.</param>
/// <param name="tariff">The prices.</param>
/// <param name="solve">Solves a linear program.</param>
internal sealed class JointSchedule(
    WholeStoreBaseline[] stores, WholeHeatingBaseline? heating, Tariff tariff, Func<LinearModel, Solution> solve)
{
    private const int Rounds = 3;
    private const double RoundingKw = 1e-7;

    private readonly CheapestCourse[] _alone = Array.ConvertAll(stores, store => new CheapestCourse(store, tariff));

    /// <summary>The schedules over a stretch of steps; null if the solver failed.</summary>
    /// <param name="first">The first step of the stretch.</param>
    /// <param name="startKwh">What each store holds before it.</param>
    /// <param name="heatLevels">The same for the heating system.</param>
    /// <param name="otherKw">The home's net draw without these devices, for each step of the stretch.</param>
    public StretchPlan? Plan(int first, double[] startKwh, HeatLevels heatLevels, double[] otherKw)
    {
        (StretchPlan? plan, bool goesBothWays) = Solve(first, startKwh, heatLevels, otherKw, null);
        for (int round = 0; goesBothWays && plan is { PowerKw: var powerKw } && round < Rounds; round++)
        {
            for (int turn = 0; turn < Rounds * stores.Length; turn++)
            {
                int store = turn % stores.Length;
                Array.Clear(powerKw[store]);
                _alone[store].Plan(first, startKwh[store], DrawKw(otherKw, powerKw), powerKw[store]);
            }

            plan = Solve(first, startKwh, heatLevels, otherKw, powerKw).Plan;
        }

        return plan;
    }

    private static double[] DrawKw(double[] otherKw, double[][] powerKw) =>
        [.. otherKw.Select((kw, index) => kw + powerKw.Sum(device => device[index]))];

    /// <summary>Where both ways at once could pay, it keeps to the ways of a guide, if it is given one.</summary>
    private (StretchPlan? Plan, bool GoesBothWays) Solve(
        int first, double[] startKwh, HeatLevels heatLevels, double[] otherKw, double[][]? guideKw)
    {
        var model = new LinearModel();
        var horizon = new Horizon(otherKw.Length, heating?.Physics.Hours ?? stores[0].Physics.StepHours);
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
        foreach ((int device, WholeStoreBaseline whole) in stores.Index())
        {
            StoragePhysics physics = whole.Physics;
            var store =
                new StoreModel(model, horizon, physics.CapacityKwh, StoreEnds.From(startKwh[device]), physics.LossPerHour);
            if (physics.MinKw == 0)
            {
                powerKw[device] = AddHeater(model, horizon, store, physics, whole.Steps[first..(first + horizon.Steps)]);
                continue;
            }

            var battery =
                new BatteryModel(
                    model, store, physics.MaxKw, whole.Steps[first].Gain, physics.DischargeEfficiency, oneWay: false);
            Linear throughputKwh = horizon.StepHours * Linear.Sum(battery.ChargeKw.Concat(battery.DischargeKw));
            model.Penalise(CheapestCourse.ThroughputEurPerKwh * throughputKwh);
            powerKw[device] = battery.PowerKw;
            for (int index = 0; index < horizon.Steps; index++)
            {
                if (Math.Min(tariff.Import.At(first + index), tariff.Export.At(first + index)) < 0)
                {
                    OneWay(battery.ChargeKw[index], battery.DischargeKw[index], guideKw?[device][index]);
                }
            }
        }

        HeatingSystemModel? system = heating is null
            ? null
            : new HeatingSystemModel(
                model, heating.Physics, heating.Steps.AsSpan(first, horizon.Steps), heatLevels, isFlexibility: false);
        if (system is not null)
        {
            model.Penalise(CheapestCourse.UnmetHeatEurPerKwh * system.MissedKwh);
            powerKw = [.. powerKw, system.PowerKw];
        }

        double devicesKw = stores.Sum(store => store.Physics.MaxKw) + (heating?.Physics.MaxKw ?? 0);
        double[]? guidingDrawKw = guideKw is null ? null : DrawKw(otherKw, guideKw);
        model.Minimise(Linear.Sum(horizon.Steps, index =>
        {
            (double importPrice, double exportPrice) = (tariff.Import.At(first + index), tariff.Export.At(first + index));
            double mostKw = Math.Abs(otherKw[index]) + devicesKw;
            Linear importKw = model.Variable(0, mostKw), exportKw = model.Variable(0, mostKw);
            model.Equal(importKw - exportKw, otherKw[index] + Linear.Sum(powerKw.Select(device => device[index])));
            if (exportPrice > importPrice)
            {
                OneWay(importKw, exportKw, guidingDrawKw?[index]);
            }

            return horizon.StepHours * ((importPrice * importKw) - (exportPrice * exportKw));
        }));
        return solve(model) is { Status: SolveStatus.Optimal } solution
            ? (new StretchPlan(
                    Array.ConvertAll(powerKw, device => solution[device]),
                    system is null ? [] : horizon.Each(step => new Heats(
                        solution[system.RoomKw[step]], solution[system.SpaceKw[step]], solution[system.WaterKw[step]]))),
                ways.Exists(way => Math.Min(solution[way.In], solution[way.Out]) > RoundingKw))
            : (null, false);
    }

    /// <summary>Returns its power in each step.</summary>
    private static Linear[] AddHeater(
        LinearModel model, Horizon horizon, StoreModel store, StoragePhysics physics, PlannedStep[] given)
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

        model.Penalise(CheapestCourse.UnmetHeatEurPerKwh * horizon.StepHours * Linear.Sum(unmetKw));
        return pump.PowerKw;
    }
}
