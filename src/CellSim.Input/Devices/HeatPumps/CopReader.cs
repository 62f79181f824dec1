using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Time;
using CellSim.Input.Catalog;
using CellSim.Input.Series;
using CellSim.Input.Yaml;

namespace CellSim.Input.Devices.HeatPumps;

/// <summary>Reads a heat pump's <c>cop</c>: a number, a series, or a share of Carnot with a heating curve.</summary>
internal static class CopReader
{
    private const string Owner = "heat_pump.cop";
    public const string CurveExample = "[[-10, 45], [15, 30]]";

    public static NumberRule Cop { get; } = NumberRule.Between(0.1, 20);

    public static NumberRule AirTemperature { get; } = NumberRule.Between(-70, 60);

    public static NumberRule WaterTemperature { get; } = NumberRule.Between(0, 150);

    /// <summary>Null if there is an error.</summary>
    public static Drawn<CopModel>? Read(Value? value, SeriesCatalog catalog)
    {
        if (value?.Node is not YamlMap || value.Section() is not { } section)
        {
            Drawn<double> constant = Ranges.Size(value, HeatPumpSpec.Declaration.Key, Cop, 1);
            if (value?.Node is YamlScalar && value.Number(Cop) < 0.9)
            {
                value.Warn(
                    "With this COP the heat pump is worse than a heating rod.", "A COP is heat over electricity, such as 3.");
            }

            return home => new ConstantCop(constant(home));
        }

        if (section.Optional("series") is { } name)
        {
            Drawn<DrawnProfile> series = ProfileReader.Choose(name, Owner, catalog, Quantity.Ratio);
            return home => new SeriesCop(series(home).Require(home, Cop.Allows, $"a COP is {Cop.Description}"));
        }

        Drawn<double> share = Ranges.Size(section.Required("carnot_share", "0.45"), Owner, NumberRule.Efficiency, 1);
        Drawn<Profile> outdoorC = ReadOutdoor(section.Required("outdoor", "NAME"), Owner, catalog);
        HeatingCurve? curve = ReadCurve(section.Required("heating_curve", CurveExample));
        double? sourceC = section.Optional("source_c")?.Number(AirTemperature);
        double maxCop = section.Optional("max")?.Number(NumberRule.Between(1, 20)) ?? 7;
        return curve is null ? null : home => new CarnotCop(share(home), outdoorC(home), curve, maxCop, sourceC);
    }

    public static Drawn<Profile> ReadOutdoor(Value? names, string owner, SeriesCatalog catalog)
    {
        Drawn<DrawnProfile> outdoor = ProfileReader.Choose(names, owner, catalog, Quantity.Temperature);
        return home =>
            outdoor(home).Require(home, AirTemperature.Allows, $"an outdoor temperature is {AirTemperature.Description}");
    }

    /// <summary>Null if there is none, or an error.</summary>
    public static HeatingCurve? ReadCurve(Value? value)
    {
        if (value?.Node is not YamlList { Items: [_, ..] rows } || !rows.All(row => row is YamlList { Items.Count: 2 }))
        {
            value?.Refuse($"pairs of outdoor and flow temperature in °C, such as {CurveExample}");
            return null;
        }

        var points = new SortedList<double, double>();
        foreach (Value row in value.Items() ?? [])
        {
            if (row.Items() is [var outdoor, var flow]
                && (outdoor.Number(AirTemperature), flow.Number(WaterTemperature)) is ({ } outdoorC, { } flowC)
                && !points.TryAdd(outdoorC, flowC))
            {
                row.Error($"The heating curve has two points at {outdoorC} °C.", "Remove one of them.");
            }
        }

        return new HeatingCurve([.. points.Select(point => (point.Key, point.Value))]);
    }
}
