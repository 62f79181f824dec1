using Akka.Actor;
using CellSim.Actors.Stepping;
using CellSim.Actors.Threading;
using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;

namespace CellSim.Actors.Homes;

/// <summary>Hosts any device that runs its step alone, such as a battery.</summary>
internal sealed class DeviceActor(FlexibleDevice device, int child, RunContext run) : StepActor(device.Name, run)
{
    private readonly Reported _reported = new(child, device.Report);

    /// <summary>The actor that suits a device.</summary>
    /// <param name="device">Belongs to the actor from now on.</param>
    /// <param name="child">Its place among the household's devices.</param>
    /// <param name="run">The run that it is part of.</param>
    public static Props Hosting(FlexibleDevice device, int child, RunContext run) =>
        device is IConverter { SeparateStores.Count: > 0 } converter
            ? Spawn.InDistrict(() => new ConverterActor(device, converter, child, run))
            : Spawn.InDistrict(() => new DeviceActor(device, child, run));

    protected override bool Handle(object message)
    {
        switch (message)
        {
            case Step step:
                Begin(step.Index);
                device.Step(step.Index, step.SetPoint);
                break;
            case Open open:
                Begin(OpeningStep);
                device.Open(open.Step);
                break;
            default:
                return false;
        }

        Answer(_reported);
        return true;
    }
}
