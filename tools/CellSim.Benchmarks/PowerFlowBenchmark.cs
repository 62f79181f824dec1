using System.Diagnostics;
using CellSim.Core.Grid.Flow;
using CellSim.Core.Grid.Operation;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Grids;

namespace CellSim.Benchmarks;

/// <summary>Flows per second on one core. Each sets the draws, solves from no load, and measures every limit.</summary>
internal static class PowerFlowBenchmark
{
    private const int Rounds = 5;

    public static void Run(string path)
    {
        var grid = new PreparedGrid(
            GridFiles.Read(path, Directory.Exists(path), new Place(path), new InputFiles(""), new Findings()).Build());
        (var flow, var limits) = (new PowerFlow(grid), new GridLimits(grid));
        double[] excess = new double[limits.Count], rates = new double[Rounds];
        long allocated = 0;

        // The first round warms up.
        for (int round = -1; round < Rounds; round++)
        {
            (long before, long started, int flows) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp(), 0);
            for (; Stopwatch.GetElapsedTime(started).TotalSeconds < 1; flows++)
            {
                limits.Measure(flow.SolveAtTableValues() ? flow : throw new ArithmeticException("It does not converge."), excess);
            }

            rates[Math.Max(round, 0)] = flows / Stopwatch.GetElapsedTime(started).TotalSeconds;
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Array.Sort(rates);
        Console.WriteLine(
            $"{grid.Network.Name}: {rates[Rounds / 2]:N0} flows/s (median; {rates[0]:N0} to {rates[^1]:N0}), "
            + $"{allocated} bytes allocated in the last round");
    }
}
