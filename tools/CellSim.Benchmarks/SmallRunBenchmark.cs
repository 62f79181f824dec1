using System.Globalization;

namespace CellSim.Benchmarks;

/// <summary>Times the runs in which start-up and reading take longer than the simulation.</summary>
internal static class SmallRunBenchmark
{
    private const int Rounds = 9;
    private const int HomesWithFiles = 17;

    private static readonly string[] DayOfOneHome =
        ["time.end=2025-01-02", "districts.0.count=1", "districts.0.households.0.count=1"];

    public static async Task RunAsync()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("cellsim-benchmark");
        try
        {
            await TimeAsync("A day of one home", ToolRun.Scenario, DayOfOneHome);
            await TimeAsync($"A year of {HomesWithFiles} homes with an hourly file each", WriteHourlyHomes(folder.FullName), []);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task TimeAsync(string name, string scenario, string[] overrides)
    {
        List<double> seconds = [];
        while (seconds.Count < Rounds)
        {
            seconds.Add((await ToolRun.OfAsync(scenario, overrides)).Seconds);
        }

        seconds.Sort();
        Console.WriteLine($"{name}: median {seconds[Rounds / 2]:0.00} s, from {seconds[0]:0.00} to {seconds[^1]:0.00} s");
    }

    /// <summary>Returns the scenario's path. Each home has a battery, and a file with its load and PV.</summary>
    private static string WriteHourlyHomes(string folder)
    {
        var random = new Random(1);
        string[] homes = [.. Enumerable.Range(1, HomesWithFiles).Select(number => $"home{number}")];
        foreach (string home in homes)
        {
            IEnumerable<string> rows = Enumerable.Range(0, 8760).Select(hour => string.Create(
                CultureInfo.InvariantCulture,
                $"{new DateTime(2025, 1, 1).AddHours(hour):yyyy-MM-ddTHH:mm}+01:00,{0.2 + (1.5 * random.NextDouble()):0.000},"
                + $"{Math.Max(0, -Math.Cos(hour * Math.PI / 12)) * 4 * random.NextDouble():0.000}"));
            File.WriteAllLines(Path.Combine(folder, $"{home}.csv"), rows.Prepend("time,load,pv"));
        }

        File.WriteAllLines(Path.Combine(folder, "homes.csv"), homes.Prepend("id"));
        string scenario = Path.Combine(folder, "scenario.yaml");
        File.WriteAllText(scenario, """
            format: 2
            time: { start: "2025-01-01T00:00+01:00", end: "2026-01-01T00:00+01:00", step: 60min }
            series: { imbalance: { generate: imbalance } }
            requests: { series: imbalance, shared_by_households: 8589000 }
            districts:
              - name: district
                households:
                  - table: homes.csv
                    name: "{id}"
                    load: { file: "{id}.csv", column: load, unit: kW }
                    pv: { file: "{id}.csv", column: pv, unit: kW }
                    battery: { capacity_kwh: 6.4, power_kw: 5, charge_efficiency: 0.95, discharge_efficiency: 0.95 }
            """);
        return scenario;
    }
}
