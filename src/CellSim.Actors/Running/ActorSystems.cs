using Akka.Actor;
using Akka.Configuration;
using Akka.Logger.Serilog;
using CellSim.Actors.Threading;

namespace CellSim.Actors.Running;

/// <summary>What every actor system of CellSim has in common.</summary>
internal static class ActorSystems
{
    public const string Name = "cellsim";

    // A thread that hangs would hold up the shutdown for ever.
    private static readonly TimeSpan ShutdownLimit = TimeSpan.FromSeconds(2);

    public static Config Configure(int threads) => Dispatching.Configure(Math.Max(1, threads)).WithFallback($$"""
        akka {
          loggers = ["{{typeof(SerilogLogger).AssemblyQualifiedName}}"]
          logger-startup-timeout = 60s
          loglevel = WARNING
          scheduler.tick-duration = 50ms
          stdout-loglevel = OFF
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        """);

    public static Task StopAsync(ActorSystem system) => Task.WhenAny(system.Terminate(), Task.Delay(ShutdownLimit));
}
