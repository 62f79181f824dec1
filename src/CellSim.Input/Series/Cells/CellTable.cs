using System.Globalization;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Sun;
using NodaTime;

namespace CellSim.Input.Series.Cells;

/// <param name="Text">Trimmed and without quotes.</param>
/// <param name="IsTyped">The file stores it as a number, so its text has a decimal point whatever other cells have.</param>
internal readonly record struct Cell(ReadOnlyMemory<char> Text, bool IsTyped = false)
{
    public ReadOnlySpan<char> Span => Text.Span;

    public bool IsEmpty => Text.IsEmpty;

    public static Cell Of(string text) => new(text.AsMemory().Trim());

    /// <summary>For a value from a workbook or a Parquet file. Times become ISO text.</summary>
    public static Cell OfValue(object? value) => value switch
    {
        null => default,
        DateTimeOffset time => Of(time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture)),
        DateTime time => Of(time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)),
        DateOnly date => Of(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
        TimeOnly clock => OfValue(clock.ToTimeSpan()),
        TimeSpan clock => Of($"{(long)clock.TotalHours:00}:{clock.Minutes:00}:{clock.Seconds:00}"),
        IFormattable number => new(number.ToString(null, CultureInfo.InvariantCulture).AsMemory(), IsTyped: true),
        _ => Of(value.ToString() ?? ""),
    };

    public override string ToString() => Text.ToString();
}

/// <summary>A file's cells, before anything is known about headers, stamps or numbers.</summary>
/// <param name="path">As messages name it.</param>
/// <param name="format">In words, for the user.</param>
internal sealed class CellTable(string path, string format)
{
    /// <summary>How many rows detection looks at. Reading checks every row.</summary>
    public const int SampleRows = 300;

    private readonly List<Row> _rows = [];
    private long _cells;

    public string Format { get; } = format;

    public IReadOnlyList<Row> Rows => _rows;

    /// <summary>Null unless the file is delimited text.</summary>
    public char? Separator { get; init; }

    /// <summary>Other names for columns, with the header that each stands for.</summary>
    public IReadOnlyDictionary<string, string> Aliases { get; init; } = new Dictionary<string, string>();

    /// <summary>Set for a typical year, whose stamps have this offset and stand for no particular year.</summary>
    public Offset? TypicalYearOffset { get; init; }

    public Site? Site { get; init; }

    /// <summary>By header: how much later than its stamps the file says that a column's values lie.</summary>
    public IReadOnlyDictionary<string, Duration> Shifts { get; init; } = new Dictionary<string, Duration>();

    /// <summary>Sheets with data that were passed over because the user named none.</summary>
    public List<string> OtherSheets { get; } = [];

    public static void RequireWithinLimits(Place place, long rows, double cells, int mostCells = InputLimits.Cells)
    {
        if (rows > InputLimits.Rows || cells > mostCells)
        {
            throw new InputException(
                place,
                $"The table exceeds the limit of {InputLimits.Rows:N0} rows or {mostCells:N0} cells.",
                "Keep only the columns and the period that you need.");
        }
    }

    public void Reserve(int rows) => _rows.EnsureCapacity(Math.Min(rows, InputLimits.Rows));

    public void Add(int line, Cell[] cells) => Add(new Row(line, cells));

    /// <summary>Leaves out an empty row.</summary>
    public void Add(Row row)
    {
        int mostCells = Separator is null ? InputLimits.Cells : InputLimits.TextCells;
        RequireWithinLimits(new Place(path, row.Line), _rows.Count + 1, _cells += row.Count, mostCells);
        if (row.Width > 0)
        {
            _rows.Add(row);
        }
    }
}
