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

    private readonly DataField _timeField =
        new DateTimeDataField("time", DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Millis);

    private readonly DataField _districtField = new DataField<string>("district");
    private readonly DataField[] _numberFields;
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
        _numberFields = [.. _columns.Select(column => new DataField<double?>(column.Name))];
        _numbers = [.. _columns.Select(_ => new double?[RowsPerGroup])];
        _stream = folder.Create(FileName);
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

    private async Task WriteGroupAsync()
    {
        _writer ??= await ParquetWriter.CreateAsync(new ParquetSchema([_timeField, _districtField, .. _numberFields]), _stream);
        using ParquetRowGroupWriter group = _writer.CreateRowGroup();
        await group.WriteAsync<DateTime>(_timeField, _times.AsMemory(0, _rows));
        await group.WriteAsync(_districtField, new ArraySegment<string>(_districts, 0, _rows));
        for (int column = 0; column < _numbers.Length; column++)
        {
            await group.WriteAsync<double>(_numberFields[column], _numbers[column].AsMemory(0, _rows));
        }

        _rows = 0;
    }
}
