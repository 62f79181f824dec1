using System.Globalization;
using Serilog.Core;
using Serilog.Events;
using Spectre.Console;

namespace CellSim.Cli.Terminal;

/// <summary>Shows log events as plain lines, above the progress bar while there is one.</summary>
internal sealed class MessageSink(TextWriter error, IAnsiConsole? live) : ILogEventSink
{
    private readonly Lock _gate = new();

    public void Emit(LogEvent logEvent)
    {
        string prefix = logEvent.Level switch
        {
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
