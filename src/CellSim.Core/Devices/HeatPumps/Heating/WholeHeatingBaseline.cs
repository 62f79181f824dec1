namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>A heating system's baseline over a whole run, for planning that needs it all at once.</summary>
internal sealed record WholeHeatingBaseline(HeatingPhysics Physics, HeatLevels Initial, PlannedHeating[] Steps)
{
    /// <summary>Null for any other device.</summary>
    public static WholeHeatingBaseline? Of(DeviceSpec device, DeviceContext context)
    {
        if (device is not HeatingSystemSpec system)
        {
            return null;
        }

        var window = new HeatingBaseline(system, context);
        var steps = new PlannedHeating[context.Time.Count];
        for (int step = 0; step < steps.Length; step++)
        {
            window.Plan(step, 0);
            steps[step] = window[step];
        }

        return new WholeHeatingBaseline(window.Physics, window.Initial, steps);
    }
}
