namespace CellSim.Benchmarks;

/// <summary>
/// Sets the speed of a variant of benchmark.yaml beside that of a plainer one. A shared machine's speed drifts, so the two take
/// turns. Times are those of the whole command.
/// </summary>
internal static class RatioBenchmark
{
    private const string Home = "districts.0.households.0";

    /// <summary>Spring has both heating and PV surplus.</summary>
    private static readonly string[] March = ["time.start=2025-03-01", "time.end=2025-04-01"];

    private static readonly string ExampleProgram = Path.Combine(AppContext.BaseDirectory, "proportional.py");

    private static readonly string[] OwnControl = ["return=own-control"];

    private static readonly string[] BatteriesOnly = [$"{Home}.heat_pump=null"];

    private static readonly string[] OnTariff =
        [.. OwnControl, "series.spot={ generate: price }", "tariff.import_price={ series: spot, add: 0.2 }"];

    private static readonly string[] Buildings =
    [
        "series.air={ generate: temperature }",
        "series.sun={ generate: irradiance }",
        "series.tap={ generate: hot_water, variants: 8 }",
        $"{Home}.building={{ tabula: [SFH.09, SFH.10, SFH.11], floor_area_m2: [120, 180], outdoor: air, irradiance: sun }}",
        $"{Home}.heat_pump={{ hplib: air-on-off }}",
        $"{Home}.heat_pump.hot_water={{ draw: {{ series: tap, scale: 2.5 }}, tank: {{ volume_l: 250 }} }}",
    ];

    private static readonly string[] OnMarket =
    [
        "requests=null",
        "market={ bids: { up_kw: 2000, down_kw: 2000 }, activation: { series: imbalance, full_kw: 1900000 } }",
    ];

    private static readonly string[] CarsAndReserves =
    [
        "return=spread",
        "reserves=default",
        $"{Home}.car={{ capacity_kwh: 60, power_kw: 11, trip_kwh: 8, departure: \"07:30\", arrival: \"17:30\" }}",
        $"{Home}.car.spread=1h",
    ];

    public static IReadOnlyDictionary<string, (string[] Plain, string[] Variant)> Cases { get; } =
        new OrderedDictionary<string, (string[], string[])>
        {
            ["price-batteries"] =
                ([.. OnTariff, .. BatteriesOnly], [.. OnTariff, .. BatteriesOnly, $"{Home}.battery.schedule=price"]),
            ["price-heat-pumps"] =
                (OnTariff, [.. OnTariff, $"{Home}.battery.schedule=price", $"{Home}.heat_pump.schedule=price"]),
            ["own-control"] = ([], OwnControl),
            ["market"] = (OwnControl, [.. OwnControl, .. OnMarket]),
            ["cars"] = ([], CarsAndReserves),
            ["python"] = (["strategy=proportional"], [$"--strategy-program=mine=python3 \"{ExampleProgram}\""]),
            ["one-district"] = ([], ["districts.0.count=1", $"{Home}.count=1000"]),
            ["buildings"] = (OwnControl, [.. OwnControl, .. Buildings]),
        };

    /// <summary>With no names, all cases. Each runs twice for March, or once for the year.</summary>
    public static async Task RunAsync(string[] names, bool wholeYear)
    {
        (string[] period, int rounds) = wholeYear ? ([], 1) : (March, 2);
        foreach (string name in names.Length > 0 ? names : Cases.Keys)
        {
            (List<ToolRun> plain, List<ToolRun> variant) = ([], []);
            while (plain.Count < rounds)
            {
                plain.Add(await ToolRun.OfAsync(ToolRun.Scenario, [.. period, .. Cases[name].Plain]));
                variant.Add(await ToolRun.OfAsync(ToolRun.Scenario, [.. period, .. Cases[name].Variant]));
            }

            (double plainRate, double rate) = (plain.Average(run => run.Rate), variant.Average(run => run.Rate));
            Console.WriteLine($"{name,-18}{rate,12:N0} against {plainRate,10:N0}: {rate / plainRate:0.00}  ({variant[^1]})");
        }
    }
}
