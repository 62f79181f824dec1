using System.Globalization;
using Serilog.Core;
using Serilog.Events;
using Spectre.Console;

namespace CellSim.Cli.Terminal;

/// <summary>Shows log events as plain lines, above the progress bar while there is one.</summary>
/// <param name="error">Standard error.</param>
/// <param name="live">The same, if it has a progress bar.</param>
/// <param name="details">
/// If given, each line starts with its node and simulated time, and Akka's own events are shown too.
/// </param>
internal sealed class MessageSink(TextWriter error, IAnsiConsole? live, LogScope? details) : ILogEventSink
{
    private readonly Lock _gate = new();

    public void Emit(LogEvent logEvent)
    {
        // Akka calls it an error when a connection closes. What matters of that, CellSim says itself.
        bool isFromAkka = logEvent.Properties.ContainsKey(Constants.SourceContextPropertyName);
        if (details is null && isFromAkka)
        {
            return;
        }

        string prefix = (details is null ? "" : $"[{details.Node} {details.SimulatedTime()}] ") + logEvent.Level switch
        {
            _ when isFromAkka => "akka: ",
            >= LogEventLevel.Error => "error: ",
            LogEventLevel.Warning => "warning: ",
            _ => "",
        };
        string text = logEvent.RenderMessage(CultureInfo.InvariantCulture);
        if (logEvent is { Level: LogEventLevel.Debug, Exception: { } exception })
        {
            text += $"\n{exception}";
        }

        lock (_gate)
        {
            foreach (string line in text.Split('\n'))
            {
                // Users' text must not reach the terminal as control codes.
                string shown = prefix + string.Concat(line.Where(letter => !char.IsControl(letter)));
                if (live is null)
                {
                    error.WriteLine(shown);
                }
                else
                {
                    live.WriteLine(shown);
                }
            }
        }
    }
}
