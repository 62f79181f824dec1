using CellSim.Actors.Stepping;
using CellSim.Core.Devices.Storage;

namespace CellSim.Actors.Homes;

/// <summary>Holds the energy of a separate store, such as a tank or a building.</summary>
internal sealed class StoreActor(Store store, int child, string name, RunContext run) : StepActor(name, run)
{
    private readonly Exchanged _exchanged = new(child);

    protected override bool Handle(object message)
    {
        if (message is not Exchange exchange)
        {
            return false;
        }

        Begin(exchange.Step);
        _exchanged.Level = store.Advance(exchange.Flow);
        Answer(_exchanged);
        return true;
    }
}
