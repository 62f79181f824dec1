using System.Diagnostics;
using System.Runtime.InteropServices;
using CellSim.Cluster.Nodes;
using Serilog;

namespace CellSim.Cli.Clustering;

/// <summary>Worker processes on this machine. Each ends with its standard input, so none outlives even a killed parent.</summary>
internal sealed class LocalWorkers : IDisposable
{
    private static readonly TimeSpan GraceToExit = TimeSpan.FromSeconds(3);

    private readonly List<Process> _processes = [];
    private volatile string _lastMessage = "";

    /// <param name="count">How many to start.</param>
    /// <param name="coordinator">Whom they join.</param>
    /// <param name="options">Further options of <c>cellsim node</c>.</param>
    /// <param name="log">Gets their messages as details.</param>
    public void Start(int count, Endpoint coordinator, IEnumerable<string> options, ILogger log)
    {
        string tool = typeof(LocalWorkers).Assembly.Location;
        string host = Path.GetFullPath(Path.Combine(
            RuntimeEnvironment.GetRuntimeDirectory(), "../../..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));
        for (int index = 0; index < count; index++)
        {
            var start =
                new ProcessStartInfo(host, [tool, "node", "--join", $"{coordinator}", NodeCommand.ChildOption, .. options])
                {
                    RedirectStandardInput = true,
                    RedirectStandardError = true,
                };
            Process process = Process.Start(start) ?? throw new ClusterException("A worker process could not be started.");
            _processes.Add(process);
            int id = process.Id;
            log.Debug("Started worker process {Process}", id);
            process.ErrorDataReceived += (_, line) =>
            {
                _lastMessage = line.Data ?? _lastMessage;
                log.Debug("Worker process {Process}: {Line:l}", id, line.Data ?? "ended");
            };
            process.BeginErrorReadLine();
        }
    }

    /// <exception cref="ClusterException">One has ended.</exception>
    public void RequireRunning()
    {
        if (_processes.Find(process => process.HasExited) is { } ended)
        {
            ended.WaitForExit();
            throw new ClusterException(
                $"A worker process ended with exit status {ended.ExitCode} before it joined. {_lastMessage}");
        }
    }

    public void Dispose()
    {
        _processes.ForEach(process => process.StandardInput.Close());
        foreach (Process process in _processes)
        {
            if (!process.WaitForExit(GraceToExit))
            {
                process.Kill(entireProcessTree: true);
            }

            process.Dispose();
        }
    }
}
