using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Input.Catalog;
using CellSim.Input.Series;
using CellSim.Input.Yaml;

namespace CellSim.Input.Scenarios;

/// <summary>The <c>requests</c> section. Its series becomes a profile once the number of households is known.</summary>
internal sealed class RequestPlan
{
    private static readonly string[] KeysWithoutMarket = ["series", "events", "scale", "shared_by_households", "forecast"];

    private readonly NamedSeries? _series;
    private readonly NamedSeries? _forecast;
    private readonly bool _expectsPersistence;
    private readonly double _scale = 1;
    private readonly double? _sharedByHouseholds;
    private readonly RequestSplit _split;
    private readonly ILookup<string?, RequestEvent> _eventsByDistrict;

    private RequestPlan(Section root, SeriesCatalog catalog, TimeGrid? time, Func<Value?, string?> readDistrict, bool hasGrid)
    {
        Section? section = root.Optional("requests")?.Section();
        Value? events = section?.Optional("events");
        _eventsByDistrict = (events?.Items() ?? []).Select(item => item.Section()).OfType<Section>().ToLookup(
            each => readDistrict(each.Optional("district")),
            each => new RequestEvent(
                StepRangeReader.Read(each, time), each.Required("power_kw", "100")?.Number(NumberRule.Any) ?? 0));
        bool hasMarket = root.Optional("market") is not null;
        if (section is null)
        {
            if (!hasMarket && !hasGrid)
            {
                root.Findings.Warn(root.Place, "There are no requests, so the homes keep to their baseline.", "Add 'requests'.");
            }

            return;
        }

        foreach (string key in hasMarket ? KeysWithoutMarket : [])
        {
            section.Optional(key)?.Error($"requests.{key} can't stand beside a market, which makes the requests.", "Remove it.");
        }

        _series = catalog.Find(
            events is null && !hasMarket ? section.Required("series", "imbalance") : section.Optional("series"), Quantity.Power);
        _scale = section.Optional("scale")?.Number(NumberRule.Any) ?? 1;
        _sharedByHouseholds = section.Optional("shared_by_households")?.Number(NumberRule.Whole(1, 10_000_000_000));
        _split = section.Optional("split")?.Choice("pooled", "fixed") == "fixed" ? RequestSplit.Fixed : RequestSplit.Pooled;
        Tolerance = section.Optional("tolerance")?.Number(NumberRule.Share);
        Value? forecast = section.Optional("forecast");
        if (forecast?.Node is YamlMap)
        {
            _forecast = catalog.Find(forecast.Section()?.Required("series", "NAME"), Quantity.Power);
        }
        else
        {
            _expectsPersistence = forecast?.Choice("perfect", "persistence") == "persistence";
        }
    }

    /// <summary>Null leaves it to the scenario's format.</summary>
    public double? Tolerance { get; }

    /// <param name="root">The scenario.</param>
    /// <param name="catalog">Its series.</param>
    /// <param name="time">Without it, the section is only checked.</param>
    /// <param name="readDistrict">Reads a value that names a district; by default any name will do.</param>
    /// <param name="hasGrid">A study of a grid needs no requests, so their absence then gets no warning.</param>
    public static RequestPlan Read(
        Section root,
        SeriesCatalog catalog,
        TimeGrid? time = null,
        Func<Value?, string?>? readDistrict = null,
        bool hasGrid = false) => new(root, catalog, time, readDistrict ?? (value => value?.Text()), hasGrid);

    public PortfolioSpec For(RunRules rules, IReadOnlyList<DistrictSpec> districts)
    {
        double scale = _scale * (districts.Sum(district => district.Households.Count) / _sharedByHouseholds ?? 1);
        Profile? Scaled(NamedSeries? series) => series is null ? null : new Profile(series[0].Values, scale);
        return new PortfolioSpec(
            rules,
            Scaled(_series) ?? Profile.Constant(0, rules.Time),
            [.. districts.Select(district => district with { Events = [.. _eventsByDistrict[district.Name]] })])
        {
            Split = _split,
            Events = [.. _eventsByDistrict[null]],
            ForecastKw = Scaled(_forecast),
            ExpectsPersistence = _expectsPersistence,
        };
    }
}
