using CellSim.Core.Devices;
using CellSim.Core.Equipment;
using CellSim.Core.Results;
using CellSim.Core.Simulation;

namespace CellSim.Reporting.Runs;

/// <summary>Tells which declared results a run, or one of its homes, can have at all.</summary>
internal static class ResultScope
{
    private static readonly ILookup<StepResult, DeviceKind> Owners =
        DeviceKinds.All.SelectMany(kind => kind.ResultsAndBaselines, (kind, result) => (result, kind))
            .ToLookup(each => each.result, each => each.kind);

    /// <summary>The results that get a column in a run's tables of steps.</summary>
    public static IEnumerable<StepResult> ShownPerStep(PortfolioSpec spec)
    {
        HashSet<DeviceKind> kinds = [.. spec.Households.SelectMany(home => home.Devices, (_, device) => device.Kind)];
        return DeviceKinds.Results.All.Where(result => result.ShownIn == ShownIn.AllRuns || CanOccur(result, spec, kinds));
    }

    /// <summary>
    /// A total as the files give it. It is NaN where an older checkpoint had not recorded the result. That becomes null, for
    /// unknown, unless these kinds of device can't have the result in this run anyway.
    /// </summary>
    public static double? Known(double total, StepResult result, PortfolioSpec spec, IEnumerable<DeviceKind> kinds) =>
        !double.IsNaN(total) ? total : CanOccur(result, spec, kinds) ? null : 0;

    private static bool CanOccur(StepResult result, PortfolioSpec spec, IEnumerable<DeviceKind> kinds) => result.ShownIn switch
    {
        ShownIn.RunsWithGrid => spec.HasGrid,
        ShownIn.RunsWithForecastError => spec.Rules.Stress.Forecast.AffectsMeter,
        _ => !Owners.Contains(result) || Owners[result].Any(kinds.Contains),
    };
}
