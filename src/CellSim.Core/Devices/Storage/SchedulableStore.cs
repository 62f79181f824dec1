namespace CellSim.Core.Devices.Storage;

/// <summary>A device with one plain store, as a price schedule needs to know it.</summary>
/// <param name="Physics">Of the store and its converter.</param>
/// <param name="InitialKwh">At the start of the run.</param>
/// <param name="At">For a step: the charge efficiency or COP, and the demand on the store as its home forecasts it.</param>
internal sealed record SchedulableStore(StoragePhysics Physics, double InitialKwh, Func<int, (double Gain, double DemandKw)> At)
{
    /// <summary>What a heater's schedule leaves in its tank, as far as its power allows.</summary>
    public double LeastKwh { get; init; }
}

/// <summary>The description of a device with one plain store that can follow a price schedule.</summary>
internal interface ISchedulable
{
    SchedulableStore StoreIn(DeviceContext context);
}
