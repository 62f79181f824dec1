using Akka.Actor;
using CellSim.Actors.Running;
using CellSim.Reporting.Runs;

namespace CellSim.Engine.Running;

/// <summary>
/// Has an idle core load and compile the libraries that a run needs later, by using each once while the scenario is read. Their
/// first use takes as long as all else in a short run. Nothing waits for this, and it leaves nothing behind.
/// </summary>
internal static class WarmUp
{
    private static readonly Lazy<Task> Work = new(() => Task.Run(async () =>
    {
        await ActorSystems.StopAsync(ActorSystem.Create(ActorSystems.Name, ActorSystems.Configure(threads: 1)));
        await DistrictsParquet.WarmUpAsync();
        RunSummary.WarmUp();
    }));

    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Work.Value;
        }
    }
}
