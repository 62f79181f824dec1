using CellSim.Benchmarks;

switch (args)
{
    case ["speed", .. var cases] when cases.All(SpeedBenchmark.Cases.ContainsKey):
        await SpeedBenchmark.RunAsync(cases);
        return 0;
    case ["ratios" or "year-ratios", .. var cases] when cases.All(RatioBenchmark.Cases.ContainsKey):
        await RatioBenchmark.RunAsync(cases, wholeYear: args[0] == "year-ratios");
        return 0;
    case ["small-runs"]:
        await SmallRunBenchmark.RunAsync();
        return 0;
    case ["power-flow", _, ..]:
        Array.ForEach(args[1..], PowerFlowBenchmark.Run);
        return 0;
    default:
        await Console.Error.WriteLineAsync($"""
            Usage: speed [{string.Join('|', SpeedBenchmark.Cases.Keys)}]…
                   ratios|year-ratios [{string.Join('|', RatioBenchmark.Cases.Keys)}]…
                   small-runs
                   power-flow GRID…
            """);
        return 2;
}
