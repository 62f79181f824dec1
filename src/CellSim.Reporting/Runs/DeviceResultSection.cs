using CellSim.Core.Results;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Runs;

/// <summary>The report's table of the results that the run's kinds of device declare.</summary>
internal static class DeviceResultSection
{
    /// <summary>Nothing if the run has no such result.</summary>
    public static IEnumerable<ReportSection> Of(RunTotals run)
    {
        string[][] rows =
        [
            .. from owned in run.Kinds.SelectMany(kind => kind.Results, (kind, result) => (kind, result)).DistinctBy(
                each => each.result)
               let result = owned.result
               select new[]
               {
                   Technology(owned.kind.Key),
                   Show(result, run.Total(result)),
                   result.InBaseline is { } twin ? Show(twin, run.Total(twin)) : "–",
                   $"{result.Meaning} ({result.TotalKey}).",
               },
        ];
        return rows.Length == 0 ? [] :
        [
            new ReportSection(
                "What it meant for the devices",
                "Totals over all homes. households.csv has each of them per home, under the name in brackets.",
                Table: new ReportTable(["Technology", "In this run", "Without requests", "Meaning"], rows, EndsInProse: true)),
        ];
    }

    /// <summary>A result's total with its unit.</summary>
    public static string Show(StepResult result, double? total) => total is not { } known ? "unknown" : result.Unit switch
    {
        ResultUnit.Count => $"{known:N0}",
        ResultUnit.Duration => $"{known:#,0.##} h",
        ResultUnit.Deviation => $"{known:#,0.##} K·h",
        _ => Energy(known),
    };
}
