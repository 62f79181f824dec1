namespace CellSim.Core.Devices.Storage;

/// <summary>A store of electricity or heat.</summary>
/// <param name="CapacityKwh">The baseline stays between zero and this.</param>
/// <param name="InitialSoc">The share of the capacity that it holds at the start.</param>
/// <param name="LossPerHour">A rate r keeps (1 − r)^hours of the stored energy; below 1.</param>
/// <param name="MarginKwh">How far flexibility may take it below zero and above the capacity.</param>
internal sealed record StoreSpec(double CapacityKwh, double InitialSoc, double LossPerHour = 0, double MarginKwh = 0)
{
    public double InitialKwh => InitialSoc * CapacityKwh;

    public double WidenedCapacityKwh => CapacityKwh + (2 * MarginKwh);
}
