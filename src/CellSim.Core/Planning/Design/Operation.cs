namespace CellSim.Core.Planning.Design;

/// <summary>What a building's devices do in some steps. Power is consumption, but for PV, which generates.</summary>
internal sealed record BuildingOperation(
    double[] BatteryKw,
    double[] BatteryKvar,
    double[] PvKw,
    double[] PvKvar,
    double[] HeatPumpKw,
    double[] BatteryKwh,
    double[] HeatStorageKwh);

/// <summary>What a site does. Stored energy is at the start of each step.</summary>
/// <param name="Steps">The steps of the period that it covers.</param>
/// <param name="Buildings">In the site's order.</param>
/// <param name="DrawKw">Active power at the meter, positive for import.</param>
/// <param name="DrawKvar">Reactive power at the meter, positive when inductive.</param>
internal sealed record Operation(int[] Steps, IReadOnlyList<BuildingOperation> Buildings, double[] DrawKw, double[] DrawKvar)
{
    /// <summary>Some steps of a cyclic day, which starts over when it ends.</summary>
    public Operation Window(int from, int count)
    {
        return new Operation(
            Cut(Steps),
            [.. Buildings.Select(each => new BuildingOperation(
                Cut(each.BatteryKw),
                Cut(each.BatteryKvar),
                Cut(each.PvKw),
                Cut(each.PvKvar),
                Cut(each.HeatPumpKw),
                Cut(each.BatteryKwh),
                Cut(each.HeatStorageKwh)))],
            Cut(DrawKw),
            Cut(DrawKvar));

        T[] Cut<T>(T[] values) => [.. Enumerable.Range(from, count).Select(index => values[index % values.Length])];
    }
}
