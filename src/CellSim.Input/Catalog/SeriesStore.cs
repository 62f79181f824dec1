using System.Collections.Concurrent;
using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Series;
using CellSim.Input.Series.Import;

namespace CellSim.Input.Catalog;

/// <summary>A series that a scenario takes from a file.</summary>
/// <param name="Key">As in <see cref="StoredSeries"/>.</param>
/// <param name="Path">Resolved.</param>
/// <param name="Options">How to read it.</param>
internal sealed record WantedSeries(string Key, string Path, SeriesOptions Options);

/// <summary>
/// Reads the series of one scenario file, and keeps those of its latest reading for the next, as under other overrides. Files
/// are read side by side, and each is parsed once. Safe for several threads.
/// </summary>
internal sealed class SeriesStore
{
    private readonly Lock _reading = new();
    private readonly ConcurrentDictionary<string, StoredSeries> _received = [];
    private Dictionary<string, StoredSeries> _latest = [];

    /// <summary>For a series that another machine has read. It is kept for good.</summary>
    public void Receive(StoredSeries series) => _received[series.Key] = series;

    /// <summary>By their keys. Errors are stored, not thrown.</summary>
    public IReadOnlyDictionary<string, StoredSeries> Load(
        IEnumerable<WantedSeries> wanted, TimeGrid? time, InputFiles files, ReadingSetup setup)
    {
        lock (_reading)
        {
            WantedSeries[] distinct = [.. wanted.DistinctBy(series => series.Key)];
            var found = new ConcurrentDictionary<string, StoredSeries>(distinct
                .Select(series => _received.GetValueOrDefault(series.Key) ?? _latest.GetValueOrDefault(series.Key))
                .OfType<StoredSeries>()
                .Where(series => series.Errors.Count == 0 || series.File is not null)
                .ToDictionary(series => series.Key));
            _latest = [];
            WantedSeries[] missing = Array.FindAll(distinct, series => !found.ContainsKey(series.Key));
            ILookup<bool, WantedSeries[]> byIsLarge = missing
                .GroupBy(series => (series.Path, series.Options.Sheet), (_, inFile) => inFile.ToArray())
                .ToLookup(inFile => files.SizeOf(inFile[0].Path) > setup.LargeFileBytes);
            int done = 0;
            void Keep(StoredSeries series)
            {
                found[series.Key] = series;
                setup.ShowProgress((double)Interlocked.Increment(ref done) / missing.Length);
            }

            var spread = new ParallelOptions { MaxDegreeOfParallelism = setup.Threads, CancellationToken = setup.Cancellation };
            var inTurn = new ParallelOptions { MaxDegreeOfParallelism = 1, CancellationToken = setup.Cancellation };
            ForEach(byIsLarge[true], inTurn, inFile =>
            {
                if (LongTableParts.Of(inFile, setup.Cancellation) is { } parts)
                {
                    ForEach(parts.Series, spread, inPart =>
                        ReadAll(inPart, () => parts.Read(inPart), time, inTurn, each => Keep(each with { File = parts.File })));
                }
                else
                {
                    ReadFile(inFile, time, files, spread, Keep);
                }
            });
            ForEach(byIsLarge[false], spread, inFile => ReadFile(inFile, time, files, inTurn, Keep));
            return _latest = new Dictionary<string, StoredSeries>(found);
        }
    }

    private static void ReadFile(
        WantedSeries[] wanted, TimeGrid? time, InputFiles files, ParallelOptions threads, Action<StoredSeries> keep)
    {
        InputRecord? record = null;
        SeriesFile Open()
        {
            InputFile content = files.Open(wanted[0].Path, StoredSeries.FileKey, InputLimits.SeriesFileBytes);
            record = InputRecord.Of(content);
            return new SeriesFile(content, wanted[0].Options.Sheet);
        }

        ReadAll(wanted, Open, time, threads, series => keep(series with { File = record }));
    }

    private static void ReadAll(
        WantedSeries[] wanted, Func<SeriesFile> open, TimeGrid? time, ParallelOptions threads, Action<StoredSeries> keep)
    {
        var findings = new Findings();
        SeriesFile? file = findings.Try(open);
        ForEach(wanted, threads, series =>
            keep(file is null ? new StoredSeries(series.Key) { Errors = findings.Errors } : Read(series, file, time)));
    }

    private static StoredSeries Read(WantedSeries wanted, SeriesFile file, TimeGrid? time)
    {
        var findings = new Findings();
        FileSeries? series = findings.Try(() => file.Read(wanted.Options, findings));
        double[]? values = series is null || time is null ? null : findings.Try(() => series.Onto(time));
        return new StoredSeries(wanted.Key)
        {
            Quantity = series?.Quantity ?? default,
            Numbers = values is null ? null : NamedSeries.Variant.Pinned(values),
            Errors = findings.Errors,
            Warnings = findings.Warnings,
            Weather = series?.Quantity is Quantity.Temperature or Quantity.Irradiance ? series : null,
            Site = file.Site,
        };
    }

    /// <summary>Hands the items out one by one, and fails with the first failure itself, such as a lack of memory.</summary>
    private static void ForEach<T>(IEnumerable<T> items, ParallelOptions options, Action<T> work)
    {
        try
        {
            Parallel.ForEach(Partitioner.Create(items, EnumerablePartitionerOptions.NoBuffering), options, work);
        }
        catch (AggregateException failures)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
