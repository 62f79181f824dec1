using CellSim.Core.Devices.Storage;
using CellSim.Input.Yaml;

namespace CellSim.Input.Devices;

/// <summary>Reads the size, initial charge and standing loss of a tank of hot water.</summary>
internal static class TankReader
{
    /// <param name="section">The tank's mapping.</param>
    /// <param name="owner">Its path within the household.</param>
    /// <param name="spreadK">How much warmer the full tank is than the empty one.</param>
    /// <param name="usualSoc">The default of its initial charge.</param>
    public static Drawn<StoreSpec> Read(Section section, string owner, double spreadK, double usualSoc = 0.5)
    {
        Value? volume = section.Optional("volume_l");
        Value? capacity = volume is null ? section.Required("capacity_kwh", "11.6") : section.Optional("capacity_kwh");
        if (volume is not null && capacity is not null)
        {
            capacity.Error("The storage has both capacity_kwh and volume_l.", "Give one of them.");
        }

        Drawn<double> size =
            volume is null ? Ranges.Size(capacity, owner, NumberRule.NonNegative, 0) : HomeSizes.ReadLitres(volume, owner);
        Drawn<double> soc = Ranges.Size(section.Optional("initial_soc"), owner, NumberRule.Share, usualSoc);
        Drawn<double> loss = Ranges.Size(section.Optional("standing_loss_per_hour"), owner, NumberRule.LossRate, 0);
        return home =>
            new StoreSpec(volume is null ? size(home) : HotWaterTank.CapacityKwh(size(home), spreadK), soc(home), loss(home));
    }
}
