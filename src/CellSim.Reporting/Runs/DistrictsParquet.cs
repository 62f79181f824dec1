using CellSim.Core.Simulation;
using CellSim.Reporting.Files;
using Parquet;
using Parquet.Schema;

namespace CellSim.Reporting.Runs;

/// <summary>districts.parquet: a row per step and district, written a row group at a time.</summary>
internal sealed class DistrictsParquet : IAsyncDisposable
{
    public const string FileName = "districts.parquet";
    private const int RowsPerGroup = 32_768;

    private readonly ParquetSchema _schema;
    private readonly double?[][] _numbers;
    private readonly IReadOnlyList<Column<StepValues>> _columns;
    private readonly DateTime[] _times = new DateTime[RowsPerGroup];
    private readonly string[] _districts = new string[RowsPerGroup];
    private readonly PortfolioSpec _spec;
    private readonly FileStream _stream;
    private ParquetWriter? _writer;
    private int _rows;

    public DistrictsParquet(ResultFolder folder, PortfolioSpec spec)
    {
        _spec = spec;
        _columns = StepColumns.OfDistricts(spec);
        _schema = SchemaOf(_columns.Select(column => column.Name));
        _numbers = [.. _columns.Select(_ => new double?[RowsPerGroup])];
        _stream = folder.Create(FileName);
    }

    /// <summary>Writes a row to nowhere, so that the library is ready when it is needed.</summary>
    public static async Task WarmUpAsync()
    {
        ParquetSchema schema = SchemaOf(["number"]);
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(schema, new MemoryStream());
        await WriteGroupAsync(writer, schema, [DateTime.UnixEpoch], ["district"], [[0]], rows: 1);
    }

    public async ValueTask WriteAsync(PortfolioStep step)
    {
        DateTime time = _spec.Time.StartOf(step.Step).ToDateTimeUtc();
        for (int district = 0; district < step.Districts.Length; district++)
        {
            DistrictStep source = step.Districts[district];
            var values = new StepValues(source.Offered, source.Outcome, source.OwedKwh, source.Grid);
            _times[_rows] = time;
            _districts[_rows] = _spec.Districts[district].Name;
            for (int column = 0; column < _numbers.Length; column++)
            {
                _numbers[column][_rows] = _columns[column].Number?.Invoke(values);
            }

            if (++_rows == RowsPerGroup)
            {
                await WriteGroupAsync();
            }
        }
    }

    /// <summary>Writes the last rows and the footer.</summary>
    public async Task CompleteAsync()
    {
        if (_rows > 0)
        {
            await WriteGroupAsync();
        }

        await (_writer?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    public ValueTask DisposeAsync() => _stream.DisposeAsync();

    private static ParquetSchema SchemaOf(IEnumerable<string> numberColumns) => new([
        new DateTimeDataField("time", DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Millis),
        new DataField<string>("district"),
        .. numberColumns.Select(name => new DataField<double?>(name)),
    ]);

    private static async Task WriteGroupAsync(
        ParquetWriter writer, ParquetSchema schema, DateTime[] times, string[] districts, double?[][] numbers, int rows)
    {
        DataField[] fields = schema.GetDataFields();
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        await group.WriteAsync<DateTime>(fields[0], times.AsMemory(0, rows));
        await group.WriteAsync(fields[1], new ArraySegment<string>(districts, 0, rows));
        foreach ((DataField field, double?[] column) in fields[2..].Zip(numbers))
        {
            await group.WriteAsync<double>(field, column.AsMemory(0, rows));
        }
    }

    private async Task WriteGroupAsync()
    {
        _writer ??= await ParquetWriter.CreateAsync(_schema, _stream);
        await WriteGroupAsync(_writer, _schema, _times, _districts, _numbers, _rows);
        _rows = 0;
    }
}
