using Akka.Configuration;
using Akka.Dispatch;

namespace CellSim.Actors.Threading;

/// <summary>
/// Runs a mailbox at once, on the thread that sent to it. An answer to an actor that is still running waits in its
/// mailbox as usual, so the stack is only as deep as the actor tree, and a home is done while it is in the cache.
/// </summary>
internal sealed class CallerThreadExecutor(string id) : ExecutorService(id)
{
    public override void Execute(IRunnable run) => run.Run();

    public override void Shutdown()
    {
    }

    /// <summary>Made by Akka from its name in <see cref="Dispatching"/>.</summary>
    internal sealed class Configurator(Config config, IDispatcherPrerequisites prerequisites)
        : ExecutorServiceConfigurator(config, prerequisites)
    {
        public override ExecutorService Produce(string id) => new CallerThreadExecutor(id);
    }
}
