using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Planning;
using CellSim.Core.Simulation;
using CellSim.Optimization.Components;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Dispatch;

/// <summary>
/// The least shortfall that the devices' physics allow with perfect foresight: one linear programme over the whole run,
/// free of offers, grids, reserves and response times. Comfort must be no worse than in the baseline. A battery may
/// charge and discharge in turns within a step, which keeps the programme linear and can only lower the bound.
/// </summary>
internal static class ShortfallBound
{
    /// <summary>Devices times steps; beyond this a solve takes many minutes.</summary>
    public const int MostDeviceSteps = 100_000;

    public static long DeviceSteps(PortfolioSpec spec) => spec.Households.Sum(home => (long)home.Devices.Count) * spec.Time.Count;

    /// <summary>In kWh.</summary>
    /// <exception cref="RunFailedException">The solver found no optimum.</exception>
    public static double Solve(PortfolioSpec spec, CancellationToken cancellation)
    {
        var model = new LinearModel();
        var horizon = new Horizon(spec.Time.Count, spec.Time.StepHours);
        Linear[][] DevicesOf(DistrictSpec district) => [.. district.Households
            .SelectMany(home => HomeBaseline.Of(home, spec.Rules).Devices)
            .Select(device => PowerOf(model, horizon, device).Select((kw, step) => device.PowerKw[step] - kw).ToArray())];
        Linear[][][] deliveredKw = [.. spec.Districts.Select(DevicesOf)];
        var missed = new List<Linear>();
        foreach ((int step, JudgedRequest request) in ScheduledRequests.AllOf(spec))
        {
            Linear under = model.Variable(), over = model.Variable();
            Linear sumKw = Linear.Sum(request.Districts.SelectMany(index => deliveredKw[index]).Select(device => device[step]));
            model.Equal(sumKw + under - over, request.PowerKw);
            missed.Add(horizon.StepHours * (under + over));
        }

        model.Minimise(Linear.Sum(missed));
        using var solver = new Solver(new SolveLimits(Gap: 0, TimeLimit: null), cancellation);
        Solution solution = solver.Solve(model);
        return solution.Status == SolveStatus.Optimal
            ? Math.Max(0, solution[model.Objective])
            : throw new RunFailedException($"The bound could not be solved: the solver ended as {solution.Quality.StatusName}.");
    }

    private static Linear[] PowerOf(LinearModel model, Horizon horizon, DeviceBaseline device)
    {
        if (WholeHeatingBaseline.Of(device.Spec, device.Context) is { } heating)
        {
            return new HeatingSystemModel(model, heating.Physics, heating.Steps, heating.Initial, isFlexibility: true).PowerKw;
        }

        if (device.Storage is not { Physics: var physics } whole)
        {
            return horizon.Each(step => model.Variable(device.PowerKw[step], Math.Max(0, device.PowerKw[step])));
        }

        // The model's store starts at zero, so it counts from the widened floor.
        double floorKwh = physics.FloorKwh, floorLossKw = floorKwh * (1 - physics.Retention) / horizon.StepHours;
        var store = new StoreModel(
            model,
            horizon,
            physics.CeilingKwh - floorKwh,
            StoreEnds.From(whole.InitialKwh - floorKwh),
            1 - Math.Pow(physics.Retention, 1 / horizon.StepHours));
        return horizon.Each(step =>
        {
            (PlannedStep plan, Plug plug) = (whole.Steps[step], whole.Plugs[step]);
            Linear charge = model.Variable(0, plug.IsIn ? physics.MaxKwAt(plan.Gain) : 0), discharge = 0;
            if (plug.IsIn && physics.MinKw < 0)
            {
                discharge = model.Variable(0, -physics.MinKw);
                model.AtMost(charge + discharge, physics.MaxKw);
            }

            Linear unmet = plan.UnmetKw > 0 ? model.Variable(0, plan.UnmetKw) : 0;
            model.Equal(
                store.InflowKw[step] + floorLossKw, (plan.Gain * charge) - (physics.DischargeFactor * discharge) - plan.DemandKw
                    + unmet);
            if (plug.TargetKwh > 0)
            {
                model.AtLeast(store.EnergyKwh[step + 1], Math.Min(plug.TargetKwh, plan.StoredKwh));
            }

            return charge - discharge;
        });
    }
}
