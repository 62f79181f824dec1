using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Series;
using CellSim.Input.Yaml;
using NodaTime;

namespace CellSim.Input.Scenarios;

/// <summary>Reads the series that a scenario takes from files. A file is parsed once, however many it holds.</summary>
internal sealed class FileSeriesReader(TimeGrid? time, InputFiles files)
{
    private readonly Dictionary<string, CsvTable?> _tables = [];

    /// <summary>Null if there is an error.</summary>
    public NamedSeries? Read(string name, Section entry)
    {
        Value? file = entry.Required("file", "data.csv");
        Value? column = entry.Required("column", "load");
        string? unitName = entry.Required("unit", "kW")?.Choice([.. Unit.ByName.Keys]);
        DateTimeZone? zone = TimeReader.ReadZone(entry.Optional("zone"), time?.Zone);
        if (file?.Text() is not { } path || Open(files.Resolve(path), file.Place, entry.Findings) is not { } table
            || column?.Text() is not { } header || unitName is null || zone is null || time is null)
        {
            return null;
        }

        Unit unit = Unit.ByName[unitName];
        if (entry.Findings.Try(() => table.Column(header, unit, zone, column.Place)) is not { } series)
        {
            return null;
        }

        if (series.Start > time.Start || series.End < time.End)
        {
            file.Error(
                $"The series {Wording.Quote(name)} in {path} runs from {time.Format(series.Start)} to "
                + $"{time.Format(series.End)}, and the run from {time.Format(time.Start)} to {time.Format(time.End)}.",
                "Give data for the whole run, or move time.start and time.end.");
            return null;
        }

        return new NamedSeries(name, unit.Quantity, 1, _ => series.Onto(time));
    }

    private CsvTable? Open(string path, Place namedAt, Findings findings)
    {
        if (!_tables.TryGetValue(path, out CsvTable? table))
        {
            table = _tables[path] = findings.Try(() => new CsvTable(files.Read(path, namedAt)));
        }

        return table;
    }
}
