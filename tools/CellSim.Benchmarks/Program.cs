using CellSim.Benchmarks;

switch (args)
{
    case ["power-flow", _, ..]:
        Array.ForEach(args[1..], PowerFlowBenchmark.Run);
        return 0;
    case ["price-schedules", var scenario, .. var overrides]:
        PriceScheduleBenchmark.Run(scenario, overrides);
        return 0;
    default:
        Console.Error.WriteLine("Usage: power-flow GRID… | price-schedules SCENARIO [KEY.PATH=VALUE…]");
        return 2;
}
