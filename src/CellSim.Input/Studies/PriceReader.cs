using CellSim.Core.Time;
using CellSim.Input.Scenarios;
using CellSim.Input.Series;
using CellSim.Input.Yaml;

namespace CellSim.Input.Studies;

/// <summary>Reads a price in EUR per kWh: a number, or <c>{ series, scale, add }</c> for series × scale + add.</summary>
internal static class PriceReader
{
    private static readonly NumberRule Price = NumberRule.Between(-1e6, 1e6);

    /// <summary>Null if it is left out or has an error.</summary>
    public static Profile? Read(Value? value, StudyFile file)
    {
        if (value?.Node is not YamlMap || value.Section() is not { } section)
        {
            return value?.Number(Price) is { } flat && file.Time is { } time ? Profile.Constant(flat, time) : null;
        }

        NamedSeries? series = file.Series.Find(section.Required("series", "NAME"), Quantity.Price);
        double scale = section.Optional("scale")?.Number(Price) ?? 1, add = section.Optional("add")?.Number(Price) ?? 0;
        return series is null ? null : new Profile(Array.ConvertAll(series[0].Values, perMwh => (perMwh / 1000 * scale) + add));
    }
}
