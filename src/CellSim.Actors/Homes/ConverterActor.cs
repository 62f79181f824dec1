using Akka.Actor;
using CellSim.Actors.Stepping;
using CellSim.Actors.Threading;
using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;

namespace CellSim.Actors.Homes;

/// <summary>
/// Hosts a device with separate stores, such as a heat pump with its building and its tanks. Each store is a child, which it asks
/// in the middle of each step.
/// </summary>
internal sealed class ConverterActor(FlexibleDevice device, IConverter converter, int child, RunContext run)
    : StepActor(device.Name, run)
{
    private readonly Reported _reported = new(child, device.Report);
    private readonly StoreFlow[] _flows = new StoreFlow[converter.SeparateStores.Count];
    private readonly StoreLevel[] _levels = new StoreLevel[converter.SeparateStores.Count];
    private readonly Exchange[] _exchanges = [.. converter.SeparateStores.Select(_ => new Exchange())];
    private IActorRef[] _stores = [];
    private int _awaited;

    protected override bool Handle(object message)
    {
        switch (message)
        {
            case Step step:
                Begin(step.Index);
                converter.BeginStep(step.Index, step.SetPoint, _flows);
                _awaited = _stores.Length;
                for (int index = 0; index < _stores.Length; index++)
                {
                    (_exchanges[index].Step, _exchanges[index].Flow) = (step.Index, _flows[index]);
                    _stores[index].Tell(_exchanges[index], Me);
                }

                return true;
            case Exchanged exchanged:
                _levels[exchanged.Child] = exchanged.Level;
                if (--_awaited == 0)
                {
                    converter.EndStep(CurrentStep, _levels);
                    Answer(_reported);
                }

                return true;
            case Open open:
                Begin(OpeningStep);
                _stores = [.. converter.SeparateStores.Select(Host)];
                device.Open(open.Step);
                Answer(_reported);
                return true;
            default:
                return false;
        }
    }

    private IActorRef Host(NamedStore store, int index) =>
        Context.ActorOf(Spawn.InDistrict(() => new StoreActor(store.Store, index, $"{Name}/{store.Name}", Run)), store.Name);
}
