using Serilog.Core;
using Serilog.Events;

namespace CellSim.Cli.Terminal;

/// <summary>Adds to every log event which node wrote it, and at which simulated time.</summary>
internal sealed class LogScope : ILogEventEnricher
{
    public const string Template = "{Timestamp:o} {Level:u3} [{Node:l} {SimulatedTime:l}] {Message}{NewLine}{Exception}";

    /// <summary>Its address, once it is in a cluster.</summary>
    public string Node { get; set; } = "local";

    /// <summary>Worked out only when something is logged.</summary>
    public Func<string> SimulatedTime { get; set; } = () => "-";

    public void Enrich(LogEvent logEvent, ILogEventPropertyFactory propertyFactory)
    {
        logEvent.AddOrUpdateProperty(new LogEventProperty(nameof(Node), new ScalarValue(Node)));
        logEvent.AddOrUpdateProperty(new LogEventProperty(nameof(SimulatedTime), new ScalarValue(SimulatedTime())));
    }
}
