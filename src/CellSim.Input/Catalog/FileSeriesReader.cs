using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Series;
using CellSim.Input.Yaml;
using NodaTime;

namespace CellSim.Input.Catalog;

/// <summary>Reads the series that a scenario takes from files. A file is parsed once, however many it holds.</summary>
internal sealed class FileSeriesReader(TimeGrid? time, InputFiles files, ReadingSetup setup)
{
    public const string Key = "file";

    private readonly string _steps =
        time is null ? "" : $"{time.Start.ToUnixTimeTicks()} {time.Step} {time.Count} {time.Zone.Id}";
    private IReadOnlyDictionary<string, StoredSeries> _stored = new Dictionary<string, StoredSeries>();

    /// <summary>Reads the files of all series within these values side by side, before any is asked for.</summary>
    /// <param name="values">Every mapping in them that has a file counts as a series.</param>
    /// <param name="beforeReading">Gets the number of different series, and may refuse it.</param>
    public void ReadAhead(IEnumerable<YamlNode> values, Action<int> beforeReading)
    {
        WantedSeries[] wanted = [.. values.SelectMany(EntriesIn)
            .Select(map => Describe(YamlDocument.Preview(map)))
            .OfType<WantedSeries>()
            .DistinctBy(series => series.Key)];
        beforeReading(setup.OnlyDistricts is null ? wanted.Length : 0);
        _stored = setup.Store.Load(wanted, time, files, setup);
    }

    /// <summary>Null if there is an error, and on a worker if the series is for other workers' homes.</summary>
    /// <param name="name">Null for a series that is written in place.</param>
    /// <param name="entry">Its keys.</param>
    public NamedSeries? Read(string? name, Section entry)
    {
        WantedSeries? wanted = Describe(entry);
        YamlNode? fileNode = entry.Map.Find(Key)?.Value, columnNode = entry.Map.Find("column")?.Value;

        // With a wrong or misspelt option, reading would only add errors that follow from it.
        if (wanted is null || fileNode is null || entry.HasUnknownKeys)
        {
            if (fileNode is YamlScalar { IsNull: false, Text: var path } && !string.IsNullOrWhiteSpace(path))
            {
                entry.Findings.Try(() => files.Open(files.Resolve(path), fileNode.Place, InputLimits.SeriesFileBytes));
            }

            return null;
        }

        // The look ahead has missed only a series with a key of another kind of series, whose cell is empty.
        StoredSeries stored =
            _stored.GetValueOrDefault(wanted.Key) ?? new SeriesStore().Load([wanted], time, files, setup)[wanted.Key];
        if (stored is { File: null, Numbers: null } && setup.OnlyDistricts is not null && name is not null)
        {
            return null;
        }

        if (stored.File is { } record)
        {
            files.Note(record, isNeededWhole: stored.Weather is not null);
        }

        Report(stored, entry, fileNode.Place, columnNode?.Place ?? entry.Place);
        return stored.Numbers is not { } numbers ? null
            : new NamedSeries(name ?? NameInPlace(wanted), stored.Quantity, 1, _ => numbers)
            {
                Stored = stored,
                Site = stored.Site,
                Source = stored.Weather,
                OnAnySteps = stored.Weather is { } weather ? weather.WhereKnown : null,
                FirstMissingStep = numbers.Values.AsSpan().IndexOf(double.NaN) is >= 0 and var step ? step : null,
            };
    }

    public static Unit? ReadUnit(Value? value)
    {
        if (value?.Text() is not { } text)
        {
            return null;
        }

        Unit? unit = UnitText.Parse(text);
        if (unit is null)
        {
            value.Error($"There is no unit {Wording.Quote(text)}.", Wording.Suggest(text, [.. Unit.ByName.Keys]));
        }

        return unit;
    }

    private static IEnumerable<YamlMap> EntriesIn(YamlNode node) => node switch
    {
        YamlMap map when map.Find(Key) is { Value: YamlScalar } => [map],
        YamlMap map => map.Entries.SelectMany(entry => EntriesIn(entry.Value)),
        YamlList list => list.Items.SelectMany(EntriesIn),
        _ => [],
    };

    private static string NameInPlace(WantedSeries series) => string.Join(' ', new[]
    {
        Path.GetFileName(series.Path), series.Options.Column, series.Options.Where is [var first, ..] ? first.Pattern : null,
    }.OfType<string>());

    /// <summary>
    /// An error in a series that a table's row chooses is an error of that row, so that its home can be left out.
    /// </summary>
    private static void Report(StoredSeries stored, Section entry, Place file, Place column)
    {
        Place? cell = CellsIn(entry.Map).Cast<Place?>().FirstOrDefault();
        foreach (Problem error in stored.Errors)
        {
            entry.Findings.Error(
                error.Place == StoredSeries.FileKey ? error with { Place = file }
                : error.Place == StoredSeries.ColumnKey ? error with { Place = column.Column is null ? cell ?? column : column }
                : cell is { } row ? error with { Place = row, Cause = $"{error.Place}: {error.Cause}" }
                : error);
        }

        foreach (Problem warning in stored.Warnings)
        {
            entry.Findings.Warn(warning);
        }
    }

    private static IEnumerable<Place> CellsIn(YamlMap series) => series.Entries
        .Where(entry => entry.Key is Key or "column" or "down_column" or "sheet" or "where")
        .SelectMany(entry => entry.Value is YamlMap where ? where.Entries.Select(each => each.Value.Place) : [entry.Value.Place])
        .Where(place => place.Column is not null);

    private static Duration? ReadLength(Value? value)
    {
        Duration? length = value?.Duration();
        if (length is { TotalSeconds: < 1 } or { TotalDays: > 366 })
        {
            value?.Refuse("a length of time from 1s to a year");
        }

        return length;
    }

    private static Duration ReadShift(Value? value)
    {
        Duration shift = value?.Duration(mayBeNegative: true) ?? Duration.Zero;
        if (Math.Abs(shift.TotalDays) > 1)
        {
            value?.Refuse("a length of time from -24h to 24h");
        }

        return shift;
    }

    private static string Spell(string key, string value) => key switch
    {
        "interval" => $"'step: {value}'",
        "where" => $"'where: {{ {value.Replace("=", ": \"")}\" }}'",
        _ => $"'{key}: {value}'",
    };

    private SeriesOptions ReadOptions(Section entry)
    {
        var usual = new SeriesOptions();
        Value? column = entry.Optional("column"), missing = entry.Optional("missing"), align = entry.Optional("align");
        Value? fromYear = entry.Optional("from_year"), down = entry.Optional("down_column");
        DateTimeZone? zone = TimeReader.ReadZone(entry.Optional("zone"), null);
        DateTimeZone home = time?.Zone ?? usual.HomeZone;
        if (align is not null && fromYear is null)
        {
            align.Error("'align' has no effect without 'from_year'.", "Add the file's year, or remove it.");
        }

        return new SeriesOptions
        {
            Column = column?.Text(),
            ColumnNamedAt = StoredSeries.ColumnKey,
            DownColumn = down?.Text(),
            ColumnIsExact = (column?.Place.Column ?? down?.Place.Column) is not null,
            TimeColumn = entry.Optional("time_column")?.Text(),
            Sheet = entry.Optional("sheet")?.Text(),
            Where = [.. (entry.Optional("where")?.Section()?.All() ?? [])
                .Select(each => new RowCondition(each.Key, each.Text() ?? ""))],
            Unit = ReadUnit(entry.Optional("unit")),
            AnnualKwh = entry.Optional("annual_kwh")?.Number(NumberRule.Positive),
            IsCounter = entry.Optional("counter")?.Flag(),
            MaxKw = entry.Optional("max_kw")?.Number(NumberRule.Positive),
            ChangesOnly = entry.Optional("changes_only")?.Flag(),
            FlipSign = entry.Optional("flip_sign")?.Flag() ?? false,
            Decimal = entry.Optional("decimal")?.Choice<DecimalMark>(),
            Missing = missing is null ? null
                : [.. (missing.Node is YamlList ? missing.Items() ?? [] : [missing]).Select(each => each.Text())
                    .OfType<string>()],
            Zone = zone,
            HomeZone = home,
            DateOrder = entry.Optional("date_order")?.Choice<DateOrder>(),
            Stamps = entry.Optional("stamps")?.Choice<StampMark>(),
            Start = TimeReader.ReadInstant(entry.Optional("start"), zone ?? home),
            Interval = ReadLength(entry.Optional("step")),
            Shift = ReadShift(entry.Optional("shift")),
            Gaps = entry.Optional("gaps")?.Choice<GapPolicy>() ?? usual.Gaps,
            ShortGap = entry.Optional("short_gap")?.Duration() ?? usual.ShortGap,
            FromYear = (int?)fromYear?.Number(NumberRule.Whole(1900, 2200)),
            Align = align?.Choice<YearAlignment>() ?? usual.Align,
            Spell = Spell,
        };
    }

    /// <summary>Null if one of its keys has an error.</summary>
    private WantedSeries? Describe(Section entry)
    {
        int errorsBefore = entry.Findings.ErrorsRaised;
        string? path = entry.Required(Key, "data.csv")?.Text();
        SeriesOptions options = ReadOptions(entry);
        return path is null || entry.Findings.ErrorsRaised > errorsBefore
            ? null
            : new WantedSeries($"{_steps} {options.ColumnIsExact} {entry.Fingerprint}", files.Resolve(path), options);
    }
}
