using CellSim.Cluster.Wire;
using CellSim.Core.Simulation;
using CellSim.Engine.Running;
using CellSim.Input.Catalog;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Scenarios;
using CellSim.Input.Series;

namespace CellSim.Cli.Clustering;

/// <summary>A run as it travels to workers: its inputs, from which each builds the same run with the same code.</summary>
internal static class Shipping
{
    /// <summary>For a worker that hosts the districts with these indices. It gets no series of any other.</summary>
    public static (IReadOnlyList<Supply> Supplies, Job Job) Describe(Scenario scenario, PreparedRun run, int[] districts)
    {
        DistrictSpec[] own = Array.ConvertAll(districts, index => run.Spec.Districts[index]);
        string[] names = Array.ConvertAll(own, district => district.Name);
        ScenarioSupplies supplies = scenario.SuppliesFor(names.ToHashSet());
        return ([.. supplies.Files.Select(Pack), .. supplies.Series.Select(Pack)], new Job(
            names,
            run.Provenance.Overrides,
            run.Strategy,
            run.Spec.Rules.Stress.Name,
            [.. run.Spec.Rules.TracedDevices]));
    }

    /// <exception cref="InputException">The file has changed since it was read.</exception>
    public static Supply Pack(InputRecord record)
    {
        InputFile file = record.Reopen();
        return new FileSupply(file.Path, file.Bytes);
    }

    public static Supply Pack(StoredSeries series) => new SeriesSupply(
        series.Key,
        (int)series.Quantity,
        series.Numbers?.Values ?? [],
        [.. series.Warnings.Select(each => new SeriesWarning(each.Place.Source, each.Place.Line, each.Cause, each.Remedy))]);

    public static InputFile Unpack(FileSupply file) => new(file.Path, file.Content) { IsOnDisk = false };

    public static StoredSeries Unpack(SeriesSupply series) => new(series.Key)
    {
        Quantity = (Quantity)series.Quantity,
        Numbers = NamedSeries.Variant.Pinned(series.Values),
        Warnings = [.. series.Warnings.Select(each => new Problem(new Place(each.File, each.Line), each.Cause, each.Remedy))],
    };
}
