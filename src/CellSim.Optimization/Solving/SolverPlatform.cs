using System.Reflection;
using System.Runtime.InteropServices;

namespace CellSim.Optimization.Solving;

/// <summary>Tells why OR-Tools' native code can't be loaded. Platforms are named like <c>win-x64</c>.</summary>
internal static class SolverPlatform
{
    /// <summary>For this machine and this build.</summary>
    public static string ExplainLoadFailure() => ExplainLoadFailure(Running(), BuildProperty("SolverPlatform"));

    /// <param name="running">The platform of the process.</param>
    /// <param name="packed">The platform whose native code the build carries, or <c>none</c>.</param>
    public static string ExplainLoadFailure(string running, string packed)
    {
        string[] supported = BuildProperty("SolverPlatforms").Split(',', StringSplitOptions.RemoveEmptyEntries);
        if (!supported.Contains(running))
        {
            return $"This needs the solver OR-Tools, which does not exist for {running}. Studies, the price schedules of "
                + $"heating systems and the optimal strategy run only on {string.Join(", ", supported)}; "
                + "everything else runs here.";
        }

        if (packed != running)
        {
            return $"This CellSim carries {(packed == "none" ? "no solver" : $"the solver for {packed}")}, "
                + $"and runs on {running}. Pack it on this machine, or with -p:SolverPlatform={running}, and install that.";
        }

        return running.StartsWith("win", StringComparison.Ordinal)
            ? "The solver OR-Tools can't be loaded. It needs the Microsoft Visual C++ Redistributable for x64: install the "
                + "latest, for example with 'winget install Microsoft.VCRedist.2015+.x64'."
            : "The solver OR-Tools can't be loaded: one of its files is missing, or the system's C++ library is missing or too "
                + "old. --verbose names the file.";
    }

    /// <summary>
    /// The runtime's own name for the platform may be that of a Linux distribution, so it is put together here.
    /// </summary>
    private static string Running()
    {
        string own = RuntimeInformation.RuntimeIdentifier;
        bool isMusl = own.Contains("musl", StringComparison.Ordinal) || own.StartsWith("alpine", StringComparison.Ordinal);
        string? system = OperatingSystem.IsWindows() ? "win"
            : OperatingSystem.IsMacOS() ? "osx"
            : OperatingSystem.IsLinux() ? isMusl ? "linux-musl" : "linux"
            : null;
        return system is null ? own : $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
    }

    private static string BuildProperty(string name) =>
        typeof(SolverPlatform).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(each => each.Key == name).Value!;
}
