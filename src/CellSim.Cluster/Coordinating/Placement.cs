using CellSim.Core.Simulation;

namespace CellSim.Cluster.Coordinating;

/// <summary>Spreads districts over workers by size.</summary>
internal static class Placement
{
    /// <summary>The largest first, each to the worker with the least so far. A worker may get none.</summary>
    /// <returns>Each worker's districts, by rising index.</returns>
    public static int[][] Spread(IReadOnlyList<DistrictSpec> districts, int workers)
    {
        long[] loads = new long[workers];
        List<int>[] shares = [.. loads.Select(_ => new List<int>())];
        foreach ((int index, long actors) in districts
            .Select(district => district.Households.Sum(home => 1L + home.Devices.Count)).Index()
                .OrderByDescending(each => each.Item))
        {
            int least = Array.IndexOf(loads, loads.Min());
            loads[least] += actors;
            shares[least].Add(index);
        }

        return Array.ConvertAll(shares, share => share.Order().ToArray());
    }
}
