using System.Diagnostics;
using CellSim.Core.Simulation;
using CellSim.Input.Scenarios;
using CellSim.Tests.Support;

namespace CellSim.Benchmarks;

/// <summary>Sets whole runs of benchmark.yaml beside empty actors, a plain loop and each other.</summary>
internal sealed class SpeedBenchmark
{
    private const int HomesPerDistrict = 100;
    private const int Rounds = 3;

    /// <summary>In the scenario, with each variant.</summary>
    private const int SeriesCount = 17;
    private const string Pooled = "pooled";

    private readonly Dictionary<string, ToolRun> _years = [];

    public static IReadOnlyDictionary<string, Func<SpeedBenchmark, Task>> Cases { get; } =
        new OrderedDictionary<string, Func<SpeedBenchmark, Task>>
        {
            ["actors"] = benchmark => benchmark.AgainstBaselinesAsync(),
            ["grid"] = benchmark => benchmark.WithGridAsync(),
            ["10k"] = benchmark => benchmark.AtScaleAsync(10_000, "2025-02-01"),
            ["100k"] = benchmark => benchmark.AtScaleAsync(100_000, "2025-01-08"),
            ["decade"] = benchmark => benchmark.OverTenYearsAsync(),
        };

    /// <summary>With no names, all cases.</summary>
    public static async Task RunAsync(string[] names)
    {
        Console.WriteLine($"Household-steps per second on {Environment.ProcessorCount} cores");
        var benchmark = new SpeedBenchmark();
        foreach (string name in names.Length > 0 ? names : Cases.Keys)
        {
            await Cases[name](benchmark);
        }
    }

    private static string Homes(int count) => $"districts.0.count={count / HomesPerDistrict}";

    private static void Print(string name, double rate, string details) =>
        Console.WriteLine($"{name,-36}{rate,12:N0}  {details}");

    private async Task OverTenYearsAsync()
    {
        ToolRun one = await YearAsync(Pooled), ten = await ToolRun.OfAsync(ToolRun.Scenario, ["time.end=2035-01-01"]);
        static double WithoutSeriesMb(ToolRun run) => run.PeakMb - (SeriesCount * run.Figure("steps") * sizeof(double) / 1e6);
        string memory = $"{WithoutSeriesMb(ten) / WithoutSeriesMb(one):0.00} of its memory apart from the series";
        Print("1,000 homes, ten years", ten.Rate, $"{ten}; {ten.Rate / one.Rate:0.00} of a year's rate, {memory}");
    }

    /// <summary>The one measured last, if there is any.</summary>
    private async Task<ToolRun> YearAsync(string split) => _years.GetValueOrDefault(split) ?? await MeasureYearAsync(split);

    private async Task<ToolRun> MeasureYearAsync(string split)
    {
        ToolRun year = _years[split] = await ToolRun.OfAsync(ToolRun.Scenario, [$"requests.split={split}"]);
        Print($"1,000 homes, a year, {split}", year.Rate, $"{year}");
        return year;
    }

    /// <summary>A shared machine's speed drifts, so ours and the empty tree take turns.</summary>
    private async Task AgainstBaselinesAsync()
    {
        PortfolioSpec spec = ScenarioReader.Read(ToolRun.Scenario, []).Portfolio;
        List<double> rates = [], empty = [await EmptyTree.RateAsync(spec.Districts.Count, HomesPerDistrict)];
        while (rates.Count < Rounds)
        {
            rates.Add((await MeasureYearAsync(Pooled)).Rate);
            empty.Add(await EmptyTree.RateAsync(spec.Districts.Count, HomesPerDistrict));
        }

        double ours = rates.Average();
        Print("  their mean", ours, "");
        string range = $"{empty.Min():N0} to {empty.Max():N0}";
        Print("  empty tree", empty.Average(), $"{range}; ours is {ours / empty.Average():0.00} of it");
        var watch = Stopwatch.StartNew();
        PlainLoop.Run(spec, threads: Environment.ProcessorCount);
        double plain = (double)spec.HouseholdCount * spec.Time.Count / watch.Elapsed.TotalSeconds;
        Print("  plain loop", plain, $"ours is {ours / plain:0.00} of it");
    }

    private async Task WithGridAsync()
    {
        ToolRun free = await YearAsync(Pooled);
        ToolRun held = await ToolRun.OfAsync(
            ToolRun.Scenario,
            ["districts.0.grid={ limits: enforce, generate: { feeders: 6, transformer: { rated_kva: 420 } } }"]);
        double binding = held.Summary["binding_elements"]!.AsArray().Average(element => (double)element!["binding_steps"]!);
        string share = $"transformers bind in {binding / held.Figure("steps"):P1} of steps";
        Print("  with enforced grids", held.Rate, $"{held}; {share}; {held.Rate / free.Rate:0.00} of the rate without");
    }

    private async Task AtScaleAsync(int homes, string end)
    {
        foreach (string split in new[] { "fixed", Pooled })
        {
            ToolRun small = await YearAsync(split);
            ToolRun large = await ToolRun.OfAsync(ToolRun.Scenario, [Homes(homes), $"time.end={end}", $"requests.split={split}"]);
            Print($"{homes:N0} homes to {end}, {split}", large.Rate, $"{large}; {large.Rate / small.Rate:0.00} of 1,000 homes");
        }
    }
}
