namespace CellSim.Core.Devices;

/// <summary>The description of a device with several stores that can follow a price schedule. A home has at most one.</summary>
internal interface ISchedulableSystem
{
    ISystemOutlook OutlookIn(DeviceContext context);
}

/// <summary>Tells what such a device will face, further ahead than its baseline in the run.</summary>
internal interface ISystemOutlook
{
    /// <summary>Neither end of the stretch ever goes back.</summary>
    /// <param name="first">Its first step.</param>
    /// <param name="end">The step after its last.</param>
    /// <param name="startKwh">What the stores hold before it. Not read at the start of the run.</param>
    ISystemStretch Over(int first, int end, double[] startKwh);
}

/// <summary>Such a device over a stretch of steps. Only the general solver knows how to plan it.</summary>
internal interface ISystemStretch
{
    double MaxKw { get; }

    /// <summary>Follows a plan as far as its limits allow. Returns what it ran at, and what its stores then hold.</summary>
    /// <param name="plannedKw">
    /// The values of <see cref="IDeviceSchedule"/>, step after step. With null, those of its rule.
    /// </param>
    /// <param name="drawKw">Has an entry for each step to follow, to which the device's power is added.</param>
    (double[] ValuesKw, double[] EndKwh) Follow(double[]? plannedKw, double[] drawKw);
}
