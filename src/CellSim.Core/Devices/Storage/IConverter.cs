using CellSim.Core.Flexibility;

namespace CellSim.Core.Devices.Storage;

/// <summary>A store that is a piece of equipment of its own, such as a tank or a building, and so gets its own actor.</summary>
/// <param name="Name">The last part of that actor's name.</param>
/// <param name="Store">Its energy.</param>
internal readonly record struct NamedStore(string Name, Store Store);

/// <summary>A device whose step has two halves around <see cref="Store.Advance"/> of each of its separate stores.</summary>
internal interface IConverter
{
    /// <summary>If there are none, it is only ever stepped whole.</summary>
    IReadOnlyList<NamedStore> SeparateStores { get; }

    /// <summary>Sets the power, and writes what that means for each store.</summary>
    void BeginStep(int step, SetPoint setPoint, Span<StoreFlow> flows);

    /// <summary>Takes the stores' answers, reports the step and offers for the next one.</summary>
    void EndStep(int step, ReadOnlySpan<StoreLevel> levels);
}
