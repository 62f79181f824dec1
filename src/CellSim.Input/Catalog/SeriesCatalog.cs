using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Generation;
using CellSim.Input.Series;
using CellSim.Input.Yaml;

namespace CellSim.Input.Catalog;

/// <summary>The <c>series</c> section: from files, generated, constant, or derived from weather.</summary>
internal sealed class SeriesCatalog
{
    private static readonly Dictionary<string, (ProfileKind Kind, Quantity Quantity, int Variants)> Generated = new()
    {
        ["load"] = (ProfileKind.Load, Quantity.Power, 64),
        ["pv"] = (ProfileKind.Pv, Quantity.Power, 16),
        ["heat"] = (ProfileKind.Heat, Quantity.Power, 16),
        ["temperature"] = (ProfileKind.Temperature, Quantity.Temperature, 1),
        ["irradiance"] = (ProfileKind.Irradiance, Quantity.Irradiance, 1),
        ["hot_water"] = (ProfileKind.HotWater, Quantity.Power, 64),
        ["imbalance"] = (ProfileKind.Imbalance, Quantity.Power, 1),
        ["residual_load"] = (ProfileKind.ResidualLoad, Quantity.Power, 1),
        ["price"] = (ProfileKind.Price, Quantity.Price, 1),
        ["emissions"] = (ProfileKind.Emissions, Quantity.EmissionFactor, 1),
        ["hospital_load"] = (ProfileKind.HospitalLoad, Quantity.Power, 1),
        ["hospital_heat"] = (ProfileKind.HospitalHeat, Quantity.Power, 1),
        ["hospital_cooling"] = (ProfileKind.HospitalCooling, Quantity.Power, 1),
    };

    private static readonly string[] SourceKeys =
        [FileSeriesReader.Key, "generate", "constant", DerivedSeriesReader.PvKey, DerivedSeriesReader.HeatKey];

    // Null for a series that is declared but had an error, so that its uses raise no second one.
    private readonly OrderedDictionary<string, NamedSeries?> _series = [];
    private readonly OrderedDictionary<string, NamedSeries> _inPlace = [];
    private readonly List<NamedSeries> _uses = [];
    private readonly FileSeriesReader _fileReader;
    private readonly DerivedSeriesReader _derivedReader;
    private readonly TimeGrid? _time;
    private readonly long _seed;
    private readonly bool _allowsInPlace;
    private ProfileGenerator? _generator;

    /// <param name="section">Null if the scenario has none.</param>
    /// <param name="time">Null if it had errors; then the series are only checked.</param>
    /// <param name="seed">For generated series.</param>
    /// <param name="files">Opens the files.</param>
    /// <param name="setup">Null for the usual one.</param>
    /// <param name="users">The rest of the document, if series may be written in place there.</param>
    /// <param name="beforeReading">Gets the number of series from files, and may refuse it.</param>
    public SeriesCatalog(
        Section? section,
        TimeGrid? time,
        long seed,
        InputFiles files,
        ReadingSetup? setup = null,
        IEnumerable<YamlNode>? users = null,
        Action<int>? beforeReading = null)
    {
        (_time, _seed, _allowsInPlace) = (time, seed, users is not null);
        _fileReader = new FileSeriesReader(time, files, setup ?? new ReadingSetup());
        _derivedReader = new DerivedSeriesReader(time, FindWithGaps);
        Value[] declared = [.. section?.All() ?? []];
        _fileReader.ReadAhead([.. declared.Select(value => value.Node), .. users ?? []], beforeReading ?? (_ => { }));
        foreach (Value value in declared.OrderBy(IsDerived))
        {
            _series[value.Key] = value.Section() is { } entry ? Read(value.Key, entry) : null;
        }
    }

    /// <summary>The sound series of the <c>series</c> section, used or not.</summary>
    public IEnumerable<NamedSeries> Declared => _series.Values.OfType<NamedSeries>();

    /// <summary>Every series that has been handed out so far, once for each time.</summary>
    public IReadOnlyList<NamedSeries> Uses => _uses;

    /// <summary>
    /// Lets <see cref="Find"/> hand out series with NaN in their gaps, for a caller that sets those steps apart.
    /// </summary>
    public bool AllowsMissingSteps { get; init; }

    /// <summary>Whether <see cref="Find"/> was asked for a series with such gaps.</summary>
    public bool HasGapsInUse { get; private set; }

    public IReadOnlyList<string> GeneratedInUse => [.. Declared.Concat(_inPlace.Values)
        .Where(one => one.IsGenerated && one.IsInUse).Select(one => one.Name).Distinct()];

    /// <summary>The series that a value names, or that it describes in place; null if there is an error.</summary>
    public NamedSeries? Find(Value? reference, Quantity quantity) =>
        WithoutGaps(FindWithGaps(reference, quantity), reference is null ? null : reference.Error);

    /// <summary>Whether a mapping has the keys of a series beside its own, in place of a series' name.</summary>
    public bool IsWrittenIn(Section section) => _allowsInPlace && SourceKeys.Any(section.Has);

    /// <summary>The series that is written in such a mapping; null if there is an error.</summary>
    public NamedSeries? FindIn(Section section, Quantity quantity) =>
        WithoutGaps(Fitting(ReadInPlace(section.Part()), quantity, section.Error), section.Error);

    /// <summary>See <see cref="DerivedSeriesReader.ReadFacades"/>.</summary>
    public NamedSeries[] FindSunOnFacades(Section building) =>
        _derivedReader.ReadFacades(building) is [var first, ..] facades && WithoutGaps(first, building.Error) is not null
            ? facades : [];

    private NamedSeries? WithoutGaps(NamedSeries? series, Action<string, string>? error)
    {
        HasGapsInUse |= series?.FirstMissingStep is not null;
        if (series?.FirstMissingStep is not { } step || _time is not { } time || AllowsMissingSteps)
        {
            return series;
        }

        error?.Invoke(
            $"The series {Wording.Quote(series.Name)} keeps its gaps and has no value at {time.Format(time.StartOf(step))}, "
            + "but a run needs one at every step.",
            "Fill them with 'gaps: interpolate', previous-day or zero, or move time.start and time.end. "
            + "'cellsim assess' takes gaps as they are.");
        return null;
    }

    private static bool IsDerived(Value value) =>
        value.Node is YamlMap map && (map.Find(DerivedSeriesReader.PvKey) ?? map.Find(DerivedSeriesReader.HeatKey)) is not null;

    private NamedSeries? FindWithGaps(Value? reference, Quantity quantity)
    {
        if (_allowsInPlace && reference?.Node is YamlMap && reference.Section() is { } entry)
        {
            return Fitting(ReadInPlace(entry), quantity, reference.Error);
        }

        if (reference?.Text() is not { } name)
        {
            return null;
        }

        if (!_series.TryGetValue(name, out NamedSeries? series))
        {
            reference.Error(
                $"There is no series {Wording.Quote(name)}.",
                _series.Count == 0 ? "Declare it under 'series'." : Wording.Suggest(name, _series.Keys));
        }

        return Fitting(series, quantity, reference.Error);
    }

    private NamedSeries? Fitting(NamedSeries? series, Quantity quantity, Action<string, string> error)
    {
        if (series?.Quantity == quantity)
        {
            _uses.Add(series);
            return series;
        }

        if (series is not null)
        {
            error(
                $"The series {Wording.Quote(series.Name)} is {Unit.Describe(series.Quantity)}, and {Unit.Describe(quantity)} is "
                + "needed here.",
                "Name another series, or correct its unit.");
        }

        return null;
    }

    /// <summary>Homes that describe the same series share its numbers.</summary>
    private NamedSeries? ReadInPlace(Section entry) => Read(name: null, entry) is not { } series ? null
        : _inPlace.TryAdd(entry.Fingerprint, series) ? series
        : _inPlace[entry.Fingerprint];

    /// <param name="name">Null for a series in place. A generated one then draws like one that is named after its kind.</param>
    /// <param name="entry">Its keys.</param>
    private NamedSeries? Read(string? name, Section entry) =>
        entry.Optional("generate") is { } kind ? ReadGenerated(name ?? (kind.Node as YamlScalar)?.Text ?? "", kind, entry)
        : entry.Optional("constant") is { } constant ? ReadConstant(name ?? constant.Key, constant, entry)
        : entry.Optional(DerivedSeriesReader.PvKey) is { } sun ? _derivedReader.ReadPv(name ?? sun.Key, sun, entry)
        : entry.Optional(DerivedSeriesReader.HeatKey) is { } outdoor
            ? _derivedReader.ReadHeat(name ?? outdoor.Key, outdoor, entry)
        : _fileReader.Read(name, entry);

    private NamedSeries? ReadGenerated(string name, Value kindValue, Section entry)
    {
        Value? variantsValue = entry.Optional("variants");
        if (kindValue.Choice(Generated.Keys) is not { } kindName || _time is not { } time)
        {
            return null;
        }

        (ProfileKind kind, Quantity quantity, int usual) = Generated[kindName];
        int variants = (int)(variantsValue?.Number(NumberRule.Whole(1, usual == 1 ? 1 : 10_000)) ?? usual);
        ProfileGenerator generator = _generator ??= new ProfileGenerator(time, _seed);
        return new NamedSeries(name, quantity, variants, variant => generator.Generate(kind, name, variant))
        {
            IsGenerated = true,
            Site = kind == ProfileKind.Irradiance ? PvProfile.SiteIn(time) : null,
            OnAnySteps = steps => new ProfileGenerator(steps, _seed).Generate(kind, name, 0),
        };
    }

    private NamedSeries? ReadConstant(string name, Value constant, Section entry)
    {
        double? number = constant.Number(NumberRule.Any);
        Value? unitValue = entry.Required("unit", "kW");
        Unit? unit = FileSeriesReader.ReadUnit(unitValue);
        if (unit is { IsEnergy: true })
        {
            unitValue?.Refuse("a unit that is no energy, such as kW, since a constant has no interval");
            return null;
        }

        return number is not { } value || unit is null || _time is not { } time
            ? null
            : new NamedSeries(name, unit.Quantity, 1, _ => Profile.Constant(unit.Convert(value), time).Values)
            {
                OnAnySteps = steps => Profile.Constant(unit.Convert(value), steps).Values,
            };
    }
}
