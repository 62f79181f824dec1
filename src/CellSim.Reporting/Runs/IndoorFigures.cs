using CellSim.Core.Devices;

namespace CellSim.Reporting.Runs;

/// <summary>The extremes of the indoor temperature, as summary.json and households.csv name them.</summary>
internal static class IndoorFigures
{
    public static IReadOnlyList<(string Key, Func<IndoorExtremes, double> Of)> All { get; } =
    [
        ("min_indoor_c", indoor => indoor.MinC),
        ("max_indoor_c", indoor => indoor.MaxC),
        ("baseline_min_indoor_c", indoor => indoor.BaselineMinC),
        ("baseline_max_indoor_c", indoor => indoor.BaselineMaxC),
    ];
}
