using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CellSim.Benchmarks;

/// <summary>A finished <c>cellsim run</c> in a process of its own.</summary>
/// <param name="Seconds">From the start of the process to its end.</param>
/// <param name="Summary">Its summary.json.</param>
/// <param name="Timings">From its run.json.</param>
internal sealed record ToolRun(double Seconds, JsonNode Summary, JsonNode Timings)
{
    /// <summary>The program that the variable CELLSIM names, or else the plain build, which starts more slowly.</summary>
    private static readonly string[] Tool = Environment.GetEnvironmentVariable("CELLSIM") is { Length: > 0 } installed
        ? [installed]
        : ["dotnet", Path.Combine(AppContext.BaseDirectory, "cellsim.dll")];

    public static string Scenario { get; } = Path.Combine(AppContext.BaseDirectory, "benchmark.yaml");

    /// <summary>In household-steps per second.</summary>
    public double Rate => Figure("households") * Figure("steps") / Seconds;

    public double PeakMb => (double)Timings["peak_memory_mb"]!;

    /// <summary>An override is an assignment for <c>--set</c>, or a whole option.</summary>
    public static async Task<ToolRun> OfAsync(string scenario, IEnumerable<string> overrides)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("cellsim-benchmark");
        try
        {
            var start = new ProcessStartInfo(
                Tool[0], [.. Tool[1..], "run", scenario, "--out", folder.FullName, .. overrides.Select(Argument)])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            var watch = Stopwatch.StartNew();
            using Process process = Process.Start(start) ?? throw new InvalidOperationException("cellsim did not start.");
            string[] said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            double seconds = watch.Elapsed.TotalSeconds;
            JsonNode Read(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(folder.FullName, name)))!;
            return process.ExitCode == 0
                ? new ToolRun(seconds, Read("summary.json"), Read("run.json")["timings"]!)
                : throw new InvalidOperationException($"cellsim failed: {said[1]}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public double Figure(string key) => (double)Summary[key]!;

    public override string ToString() =>
        $"{Seconds:0.0} s, first step after {(double)Timings["first_step_s"]!:0.0} s, {PeakMb:0} MB";

    private static string Argument(string each) => each.StartsWith("--", StringComparison.Ordinal) ? each : $"--set={each}";
}
