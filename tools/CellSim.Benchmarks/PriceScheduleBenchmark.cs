using System.Diagnostics;
using CellSim.Core.Simulation;
using CellSim.Input.Scenarios;
using CellSim.Optimization.Schedules;

namespace CellSim.Benchmarks;

/// <summary>
/// Plans a scenario's price schedules again and again on one core, to show their speed and that memory stays flat.
/// </summary>
internal static class PriceScheduleBenchmark
{
    private const int Rounds = 10;

    public static void Run(string scenario, string[] overrides)
    {
        PortfolioSpec spec = ScenarioReader.Read(scenario, overrides).Portfolio;
        for (int round = 1; round <= Rounds; round++)
        {
            var watch = Stopwatch.StartNew();
            int failed = PriceSchedules.Apply(spec, threads: 1, _ => { }, CancellationToken.None).FailedScheduleDays;
            double seconds = watch.Elapsed.TotalSeconds;
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            double outsideHeapMb = (Environment.WorkingSet - GC.GetGCMemoryInfo().TotalCommittedBytes) / 1e6;
            Console.WriteLine(
                $"Round {round}: {seconds:0.0} s, {outsideHeapMb:0} MB outside the managed heap, {failed} failed days");
        }
    }
}
