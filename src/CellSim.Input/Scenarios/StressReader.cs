using CellSim.Core.Stresses;
using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Yaml;
using NodaTime;

namespace CellSim.Input.Scenarios;

/// <summary>Reads the <c>stresses</c> section.</summary>
internal static class StressReader
{
    private static readonly NumberRule Spread = NumberRule.Between(0, 2);

    /// <summary>By name, with <c>none</c> first.</summary>
    public static OrderedDictionary<string, StressSpec> Read(Section? section, TimeGrid? time, Func<Value?, string?> readDistrict)
    {
        OrderedDictionary<string, StressSpec> stresses = new() { [StressSpec.None.Name] = StressSpec.None };
        foreach (Value value in section?.All() ?? [])
        {
            if (value.Section() is { } entry
                && (!stresses.TryAdd(value.Key, ReadOne(value.Key, entry, time, readDistrict)) || value.Key.Contains(',')))
            {
                value.Error(
                    $"A stress can't be named {Wording.Quote(value.Key)}.", "Choose a name other than none, without a comma.");
            }
        }

        return stresses;
    }

    private static StressSpec ReadOne(string name, Section section, TimeGrid? time, Func<Value?, string?> readDistrict)
    {
        double Share(string key) => section.Optional(key)?.Number(NumberRule.Share) ?? 0;
        StressSpec none = StressSpec.None;
        return new StressSpec
        {
            Name = name,
            Forecast = section.Optional("forecast_error")?.Section() is { } forecast ? ReadForecast(forecast) : none.Forecast,
            Outages = section.Optional("outages")?.Section() is { } outages ? ReadOutages(outages) : none.Outages,
            LostOffers = Share("lost_offers"),
            LateOffers = Share("late_offers"),
            LostSetPoints = Share("lost_set_points"),
            LateSetPoints = Share("late_set_points"),
            SetPointDelay = section.Optional("set_point_delay")?.Duration() ?? none.SetPointDelay,
            OptOut = Share("opt_out"),
            CutOffs = [.. (section.Optional("cut_off")?.Items() ?? []).Select(item => item.Section()).OfType<Section>()
                .Select(each =>
                    new CutOff(readDistrict(each.Required("district", "north")) ?? "", StepRangeReader.Read(each, time)))],
            ColdSpell = section.Optional("cold_spell")?.Section() is { } spell
                ? new ColdSpell(
                    StepRangeReader.Read(spell, time),
                    spell.Required("extra_heat", "0.5")?.Number(NumberRule.Between(0, 10)) ?? 0,
                    spell.Optional("colder_k")?.Number(NumberRule.Between(0, 50)) ?? 0)
                : null,
            RequestScale = section.Optional("request_scale")?.Number(NumberRule.NonNegative) ?? 1,
            Sustain = section.Optional("sustain_requests")?.Duration() ?? Duration.Zero,
        };
    }

    private static ForecastErrors ReadForecast(Section section)
    {
        double Of(string key) => section.Optional(key)?.Number(Spread) ?? 0;
        var errors = new ForecastErrors(Of("load"), Of("pv"), Of("heat"));
        return errors with
        {
            CommonShare = section.Optional("common_share")?.Number(NumberRule.Share) ?? errors.CommonShare,
            Persistence = section.Optional("persistence")?.Duration() ?? errors.Persistence,
        };
    }

    private static OutageRates ReadOutages(Section section)
    {
        Value? repair = section.Required("mean_repair", "2d");
        Duration? meanRepair = repair?.Duration();
        if (meanRepair == Duration.Zero)
        {
            repair?.Refuse("a time above zero");
        }

        return new OutageRates(
            section.Required("failures_per_year", "4")?.Number(NumberRule.NonNegative) ?? 0, meanRepair ?? Duration.Zero);
    }
}
