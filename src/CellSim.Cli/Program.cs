using System.Runtime.InteropServices;
using System.Text;
using CellSim.Cli;

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
Console.OutputEncoding = new UTF8Encoding(false);
return await CellSimApp.RunAsync(args, Console.Out, Console.Error, !Console.IsErrorRedirected, interruption.Token);

// The first signal asks for a clean stop. A second one ends the process at once.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
