using NodaTime;
using NodaTime.Text;

namespace CellSim.Input.Times;

/// <summary>Time zones by IANA name or by fixed offset.</summary>
internal static class Zones
{
    public const string Expected = "a zone such as Europe/Berlin or UTC, or an offset such as \"+01:00\"";

    public static DateTimeZone Default { get; } = DateTimeZoneProviders.Tzdb["Europe/Berlin"];

    /// <summary>Null if there is no such zone.</summary>
    public static DateTimeZone? Find(string name) =>
        OffsetPattern.GeneralInvariantWithZ.Parse(name) is { Success: true } offset
            ? DateTimeZone.ForOffset(offset.Value)
            : DateTimeZoneProviders.Tzdb.GetZoneOrNull(name);
}
