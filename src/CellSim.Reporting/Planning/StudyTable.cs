using CellSim.Reporting.Files;

namespace CellSim.Reporting.Planning;

/// <summary>Writes a CSV file whose rows are all at hand.</summary>
internal static class StudyTable
{
    public static void Write<TRow>(ResultFolder folder, string name, IEnumerable<TRow> rows, params Column<TRow>[] columns)
    {
        using var file = new CsvFile<TRow>(folder.Create(name), columns);
        foreach (TRow row in rows)
        {
            file.Write(row);
        }
    }
}
