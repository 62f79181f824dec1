using CellSim.Actors.Running;
using CellSim.Reporting.Files;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace CellSim.Cli.Terminal;

/// <summary>
/// Exports traces and metrics over OTLP, but only what the standard variables ask for. By default nothing leaves the process.
/// </summary>
internal sealed class TelemetryExport : IDisposable
{
    private readonly TracerProvider? _traces = IsAsked("TRACES", Environment.GetEnvironmentVariable) ? Traces() : null;
    private readonly MeterProvider? _metrics = IsAsked("METRICS", Environment.GetEnvironmentVariable) ? Metrics() : null;

    /// <param name="signal">TRACES or METRICS.</param>
    /// <param name="variable">Reads the environment.</param>
    public static bool IsAsked(string signal, Func<string, string?> variable) =>
        !string.Equals(variable("OTEL_SDK_DISABLED"), "true", StringComparison.OrdinalIgnoreCase)
        && (variable($"OTEL_{signal}_EXPORTER") is { Length: > 0 } exporters
            ? exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp", StringComparer.OrdinalIgnoreCase)
            : !string.IsNullOrEmpty(variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT") + variable("OTEL_EXPORTER_OTLP_ENDPOINT")));

    /// <summary>Sends what is left.</summary>
    public void Dispose()
    {
        _traces?.Dispose();
        _metrics?.Dispose();
    }

    private static ResourceBuilder Resource() =>
        ResourceBuilder.CreateEmpty().AddService("cellsim", serviceVersion: Provenance.Version).AddTelemetrySdk()
            .AddEnvironmentVariableDetector();

    private static TracerProvider Traces() =>
        Sdk.CreateTracerProviderBuilder().SetResourceBuilder(Resource()).AddSource(RunTelemetry.Name).AddOtlpExporter().Build();

    private static MeterProvider Metrics() =>
        Sdk.CreateMeterProviderBuilder().SetResourceBuilder(Resource()).AddMeter(RunTelemetry.Name).AddOtlpExporter().Build();
}
