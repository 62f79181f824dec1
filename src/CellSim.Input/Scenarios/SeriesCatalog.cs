using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Generation;
using CellSim.Input.Series;
using CellSim.Input.Yaml;

namespace CellSim.Input.Scenarios;

/// <summary>The <c>series</c> section: from files, generated, or constant.</summary>
internal sealed class SeriesCatalog
{
    private static readonly Dictionary<string, (ProfileKind Kind, Quantity Quantity, int Variants)> Generated = new()
    {
        ["load"] = (ProfileKind.Load, Quantity.Power, 64),
        ["pv"] = (ProfileKind.Pv, Quantity.Power, 16),
        ["heat"] = (ProfileKind.Heat, Quantity.Power, 16),
        ["temperature"] = (ProfileKind.Temperature, Quantity.Temperature, 1),
        ["imbalance"] = (ProfileKind.Imbalance, Quantity.Power, 1),
    };

    // Null for a series that is declared but had an error, so that its uses raise no second one.
    private readonly OrderedDictionary<string, NamedSeries?> _series = [];
    private readonly FileSeriesReader _fileReader;
    private readonly TimeGrid? _time;
    private readonly long _seed;
    private ProfileGenerator? _generator;

    /// <param name="section">Null if the scenario has none.</param>
    /// <param name="time">Null if it had errors; then the series are only checked.</param>
    /// <param name="seed">For generated series.</param>
    /// <param name="files">Opens the files.</param>
    public SeriesCatalog(Section? section, TimeGrid? time, long seed, InputFiles files)
    {
        _time = time;
        _seed = seed;
        _fileReader = new FileSeriesReader(time, files);
        foreach (Value value in section?.All() ?? [])
        {
            _series[value.Key] = value.Section() is { } entry ? Read(value.Key, entry) : null;
        }
    }

    public IReadOnlyList<string> GeneratedInUse =>
        [.. _series.Values.OfType<NamedSeries>().Where(one => one.IsGenerated && one.IsInUse).Select(one => one.Name)];

    /// <summary>The series that a value names; null if there is an error.</summary>
    public NamedSeries? Find(Value? reference, Quantity quantity)
    {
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
        else if (series is not null && series.Quantity != quantity)
        {
            reference.Error(
                $"The series {Wording.Quote(name)} is a {Word(series.Quantity)}, and a {Word(quantity)} is needed here.",
                "Name another series, or correct its unit.");
            return null;
        }

        return series;
    }

    private static string Word(Quantity quantity) => quantity.ToString().ToLowerInvariant();

    private NamedSeries? Read(string name, Section entry)
    {
        if (entry.Optional("generate") is { } kind)
        {
            return ReadGenerated(name, kind, entry);
        }

        return entry.Optional("constant") is { } constant
            ? ReadConstant(name, constant, entry)
            : _fileReader.Read(name, entry);
    }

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
        };
    }

    private NamedSeries? ReadConstant(string name, Value constant, Section entry)
    {
        double? number = constant.Number(NumberRule.Any);
        string? unitName = entry.Required("unit", "kW")
            ?.Choice([.. Unit.ByName.Where(unit => !unit.Value.IsEnergy).Select(unit => unit.Key)]);
        if (number is not { } value || unitName is null || _time is not { } time)
        {
            return null;
        }

        Unit unit = Unit.ByName[unitName];
        return new NamedSeries(name, unit.Quantity, 1, _ => Profile.Constant(value * unit.Factor, time).Values);
    }
}
