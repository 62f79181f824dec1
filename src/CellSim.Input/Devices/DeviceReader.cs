using CellSim.Core.Devices;
using CellSim.Core.Equipment;
using CellSim.Input.Catalog;
using CellSim.Input.Yaml;

namespace CellSim.Input.Devices;

/// <summary>
/// Reads the keys of one kind of device. Each kind has one such class in its own folder, and the scenario's reader finds it by
/// its deriving from this one.
/// </summary>
/// <param name="kind">Gives the key under which a household has such a device.</param>
internal abstract class DeviceReader(DeviceKind kind)
{
    /// <summary>In the order of the register, which is the order in which a home plans its devices.</summary>
    public static IReadOnlyList<DeviceReader> All { get; } =
    [
        .. from registered in DeviceKinds.All.DistinctBy(kind => kind.Key)
           join reader in typeof(DeviceReader).Assembly.GetTypes()
               .Where(type => type.IsSubclassOf(typeof(DeviceReader)))
               .Select(Activator.CreateInstance)
               .Cast<DeviceReader>() on registered.Key equals reader.Key
           select reader,
    ];

    public string Key => kind.Key;

    /// <summary>Names the draw that decides which homes own one. Kinds with the same name go to the same homes first.</summary>
    public virtual string OwnershipDraw => Key;

    /// <summary>Reads the kind's own keys; those that every device has are read elsewhere.</summary>
    /// <returns>Null if a part that the device can't do without has an error.</returns>
    public abstract Drawn<DeviceSpec>? Read(Section section, SeriesCatalog catalog);

    /// <summary>
    /// The same for a kind that also reads keys of the household. It is asked even if the home has no such device.
    /// </summary>
    public virtual Drawn<DeviceSpec>? ReadFrom(Section household, Section? section, SeriesCatalog catalog) =>
        section is null ? null : Read(section, catalog);
}
