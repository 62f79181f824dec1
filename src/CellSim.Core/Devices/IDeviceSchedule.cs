namespace CellSim.Core.Devices;

/// <summary>A device's part of its home's price schedule.</summary>
internal interface IDeviceSchedule
{
    /// <summary>
    /// For a device with one store, its electric power. For a heating system, its heats to the room, from the heat pump for
    /// space heating, and for hot water. All are in kW.
    /// </summary>
    ReadOnlySpan<double> At(int step);
}
