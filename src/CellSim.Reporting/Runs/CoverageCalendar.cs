using System.Globalization;
using System.Text.Json.Nodes;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Reporting.Html;
using NodaTime;

namespace CellSim.Reporting.Runs;

/// <summary>Coverage on the local calendar: by hour for a short run, by day up to three years, and by month beyond.</summary>
internal sealed class CoverageCalendar(TimeGrid time)
{
    private static readonly Scale Hours = new("hour", "Hour of the day (local time)", 0, 24, "d MMM", at => (at.Date, at.Hour));
    private static readonly Scale Days =
        new("day", "Day of the month", 1, 31, "MMM uuuu", at => (new LocalDate(at.Year, at.Month, 1), at.Day));
    private static readonly Scale Months = new("month", "Month", 1, 12, "uuuu", at => (new LocalDate(at.Year, 1, 1), at.Month));

    private readonly Scale _scale = (time.End - time.Start).TotalDays switch { < 32 => Hours, < 1100 => Days, _ => Months };
    private readonly SortedDictionary<LocalDate, (int Requests, int Covered)[]> _rows = [];

    public void Add(PortfolioStep step)
    {
        (LocalDate row, int column) = _scale.CellOf(time.StartOf(step.Step).InZone(time.Zone).LocalDateTime);
        if (!_rows.TryGetValue(row, out (int Requests, int Covered)[]? cells))
        {
            cells = _rows[row] = new (int, int)[_scale.Columns];
        }

        foreach (Delivery delivery in step.Deliveries)
        {
            cells[column - _scale.FirstColumn].Requests++;
            cells[column - _scale.FirstColumn].Covered += delivery.IsCovered ? 1 : 0;
        }
    }

    public ReportSection Section()
    {
        var chart = new Chart(_scale.ColumnTitle, "") { HeightRem = 9 + (5 * _rows.Count / 4) };
        JsonObject map = chart.AddHeatMap(
            "Coverage (%)",
            Enumerable.Range(_scale.FirstColumn, _scale.Columns).Select(column => $"{column}"),
            _rows.Keys.Select(row => row.ToString(_scale.RowFormat, CultureInfo.InvariantCulture)),
            _rows.Values.Select(row =>
                row.Select(cell => cell.Requests == 0 ? null : (double?)(100.0 * cell.Covered / cell.Requests))));
        (map["zmin"], map["zmax"], map["xgap"], map["ygap"]) = (0, 100, 1, 1);
        map["hovertemplate"] = $"%{{y}}, {_scale.Cell} %{{x}}: %{{z:.1f}} %<extra></extra>";
        chart.Layout["xaxis"]!["tickmode"] = "auto";
        chart.Layout["xaxis"]!["tickangle"] = 0;
        chart.Layout["xaxis"]!["nticks"] = 12;
        return new ReportSection(
            "Coverage calendar",
            $"The share of each {_scale.Cell}'s requests that the homes covered. The darker a cell, the more they missed. "
            + "A blank one had no request, or lies outside the run.",
            chart);
    }

    private sealed record Scale(
        string Cell,
        string ColumnTitle,
        int FirstColumn,
        int Columns,
        string RowFormat,
        Func<LocalDateTime, (LocalDate Row, int Column)> CellOf);
}
