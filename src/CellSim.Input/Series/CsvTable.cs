using System.Globalization;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Times;
using nietras.SeparatedValues;
using NodaTime;

namespace CellSim.Input.Series;

/// <summary>A CSV file with a header, and evenly spaced ISO stamps in its first column.</summary>
internal sealed class CsvTable
{
    private readonly string _path;
    private readonly string[] _header;
    private readonly List<(int Line, string[] Cells)> _rows = [];

    public CsvTable(InputFile file)
    {
        _path = file.Path;
        using SepReader reader = Sep
            .Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true })
            .FromText(file.Text());
        foreach (SepReader.Row row in reader)
        {
            string[] cells = Array.ConvertAll(row[..].ToStringsArray(), cell => cell.Trim());
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                _rows.Add((row.LineNumberFrom, cells));
            }
        }

        if (_rows.Count < 3)
        {
            throw new InputException(new Place(_path), "It has no series.", "Give a header and two rows or more.");
        }

        _header = _rows[0].Cells;
        _rows.RemoveAt(0);
    }

    /// <param name="name">The column's header.</param>
    /// <param name="unit">The unit of its numbers.</param>
    /// <param name="zone">For stamps with no offset.</param>
    /// <param name="namedAt">Where the scenario names the column.</param>
    public RegularSeries Column(string name, Unit unit, DateTimeZone zone, Place namedAt)
    {
        int column = Array.IndexOf(_header, name);
        if (column < 0 || column != Array.LastIndexOf(_header, name))
        {
            throw new InputException(
                namedAt,
                $"{_path} has {(column < 0 ? "no" : "more than one")} column {Wording.Quote(name)}.",
                column < 0 ? Wording.Suggest(name, _header) : "Rename one of them.");
        }

        (Instant start, Duration interval) = Timing(zone);
        double factor = unit.IsEnergy ? unit.Factor / interval.TotalHours : unit.Factor;
        return new RegularSeries(start, interval, [.. _rows.Select(row => factor * Number(row.Line, row.Cells, column))]);
    }

    private (Instant Start, Duration Interval) Timing(DateTimeZone zone)
    {
        Instant start = Instants(0, zone)[0];
        Duration interval = Instants(1, zone).FirstOrDefault(time => time > start, start) - start;
        for (int index = 1; index < _rows.Count; index++)
        {
            if (interval == Duration.Zero || !Instants(index, zone).Contains(start + (interval * index)))
            {
                throw new InputException(
                    new Place(_path, _rows[index].Line),
                    $"{Wording.Quote(_rows[index].Cells[0])} does not follow the row before it by the same interval.",
                    $"Remove gaps and repeats, or set the series' zone if the stamps are not in {zone.Id}.");
            }
        }

        return (start, interval);
    }

    private Instant[] Instants(int index, DateTimeZone zone)
    {
        (int line, string[] cells) = _rows[index];
        IsoStamp stamp = IsoStamp.Parse(cells[0]) ?? throw new InputException(
            new Place(_path, line), $"{Wording.Quote(cells[0])} is no time.", "Write it like 2019-01-01T00:00+01:00.");
        return stamp.In(zone) is { Length: > 0 } instants ? instants : throw new InputException(
            new Place(_path, line),
            $"{Wording.Quote(cells[0])} does not exist in {zone.Id}, where the clocks skip that hour.",
            "Set the series' zone to that of the stamps, such as \"+01:00\" or UTC.");
    }

    private double Number(int line, string[] cells, int column)
    {
        if (cells.Length != _header.Length)
        {
            throw new InputException(
                new Place(_path, line),
                $"The row has {cells.Length} cells, and the header {_header.Length}.",
                "Give every row one cell per column.");
        }

        return double.TryParse(cells[column], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && Math.Abs(number) < 1e15
            ? number
            : throw new InputException(
                new Place(_path, line),
                $"{Wording.Quote(cells[column])} in column {Wording.Quote(_header[column])} is no number.",
                "Write a number with a decimal point.");
    }
}
