using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace CellSim.Input.Times;

/// <summary>Time zones by IANA name or by fixed offset.</summary>
internal static partial class Zones
{
    public const string Expected = "a zone such as Europe/Berlin or UTC, or an offset such as \"+01:00\"";

    public static DateTimeZone Default { get; } = DateTimeZoneProviders.Tzdb["Europe/Berlin"];

    /// <summary>Null if there is no such zone. Case is free, and <c>UTC+1</c> lies east of Greenwich.</summary>
    public static DateTimeZone? Find(string name)
    {
        if (FixedOffset().Match(name) is { Success: true, Groups: var parts })
        {
            int Number(string part) => parts[part].Success ? int.Parse(parts[part].Value, CultureInfo.InvariantCulture) : 0;
            int minutes = (60 * Number("hours")) + Number("minutes");
            return minutes > 14 * 60
                ? null
                : DateTimeZone.ForOffset(Offset.FromSeconds((parts["sign"].Value == "-" ? -60 : 60) * minutes));
        }

        string? id = DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(each => each.Equals(name, StringComparison.OrdinalIgnoreCase));
        return id is null ? null : DateTimeZoneProviders.Tzdb[id];
    }

    [GeneratedRegex("^(Z|UTC|(UTC|GMT)?(?<sign>[+-])(?<hours>[0-9]{1,2})(:?(?<minutes>[0-5][0-9]))?)$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();
}
