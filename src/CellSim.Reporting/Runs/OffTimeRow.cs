using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Simulation;
using CellSim.Reporting.Files;

namespace CellSim.Reporting.Runs;

/// <summary>A row of off-times.csv: for how long one home can go without its heat pump at one outdoor temperature.</summary>
/// <param name="Household">As in households.csv.</param>
/// <param name="OutdoorC">Constant, with no sun.</param>
/// <param name="Hours">On its building's mass alone; infinite if it never leaves its band.</param>
/// <param name="HoursWithBuffer">Starting with a full buffer.</param>
internal sealed record OffTimeRow(string Household, double OutdoorC, double Hours, double HoursWithBuffer)
{
    public const string FileName = "off-times.csv";

    public static IReadOnlyList<double> OutdoorTemperaturesC { get; } = [-15, -10, -5, 0, 5, 10];

    public static IEnumerable<OffTimeRow> All(PortfolioSpec spec) =>
        from home in spec.Households.Zip(spec.ResultNames(), (each, name) => (each.Devices, Name: name))
        from system in home.Devices.OfType<HeatingSystemSpec>()
        from building in system.Building is { } one ? new[] { one } : []
        from outdoorC in OutdoorTemperaturesC
        select new OffTimeRow(
            home.Name, outdoorC, building.HoursOff(outdoorC), building.HoursOff(outdoorC, system.Buffer?.CapacityKwh ?? 0));

    public static void WriteAll(ResultFolder folder, PortfolioSpec spec)
    {
        static double? Finite(double hours) => double.IsFinite(hours) ? hours : null;
        using var file = new CsvFile<OffTimeRow>(
            folder.Create(FileName),
            [
                new("household", row => row.Household),
                new("outdoor_c", row => row.OutdoorC),
                new("off_h", row => Finite(row.Hours)),
                new("off_with_buffer_h", row => Finite(row.HoursWithBuffer)),
            ]);
        foreach (OffTimeRow row in All(spec))
        {
            file.Write(row);
        }
    }
}
