using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Schedules;

namespace CellSim.Core.Simulation;

/// <summary>A device's baseline over a whole run, for planning that needs it all at once.</summary>
/// <param name="Spec">The device.</param>
/// <param name="PowerKw">One value per step.</param>
/// <param name="Storage">Null unless it is a device with one plain store.</param>
/// <param name="Context">Its place in the run.</param>
internal sealed record DeviceBaseline(DeviceSpec Spec, double[] PowerKw, WholeStoreBaseline? Storage, DeviceContext Context);

/// <summary>What a storage device's baseline holds, step by step.</summary>
internal sealed record WholeStoreBaseline(StoragePhysics Physics, double InitialKwh, PlannedStep[] Steps, Plug[] Plugs);

/// <summary>A home's baseline over a whole run, as it plans it: on its forecast.</summary>
/// <param name="FixedKw">Load minus the PV that is no device.</param>
/// <param name="Devices">In the home's order.</param>
internal sealed record HomeBaseline(double[] FixedKw, IReadOnlyList<DeviceBaseline> Devices)
{
    public static HomeBaseline Of(HouseholdSpec home, RunRules rules)
    {
        home = home.OnPrice is null ? home : home.Following(new HomeSchedule(home.OnPrice));
        double[] fixedKw = [.. Enumerable.Range(0, rules.Time.Count).Select(MeterForecast.FixedKwOf(home, rules))];
        double[] drawKw = [.. fixedKw];
        return new HomeBaseline(fixedKw, [.. home.Devices.Select(spec => Plan(spec, home.ContextOf(spec, rules), drawKw))]);
    }

    /// <summary>Adds the device's power to <paramref name="drawKw"/>.</summary>
    private static DeviceBaseline Plan(DeviceSpec spec, DeviceContext context, double[] drawKw)
    {
        (FlexibleDevice Device, IBaselinePlanner Planner) built = spec.Build(context);
        StorageBaseline? window = (built.Device as StorageDevice)?.Baseline;
        WholeStoreBaseline? whole = window is null
            ? null
            : new WholeStoreBaseline(window.Physics, window.PlannedKwh, new PlannedStep[drawKw.Length], new Plug[drawKw.Length]);
        double[] powerKw = new double[drawKw.Length];
        for (int step = 0; step < drawKw.Length; step++)
        {
            drawKw[step] += powerKw[step] = built.Planner.Plan(step, drawKw[step]);
            if (window is not null && whole is not null)
            {
                (whole.Steps[step], whole.Plugs[step]) = (window[step], window.PlugAt(step));
            }
        }

        return new DeviceBaseline(spec, powerKw, whole, context);
    }
}
