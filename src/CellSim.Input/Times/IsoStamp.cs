using System.Globalization;
using NodaTime;

namespace CellSim.Input.Times;

/// <summary>A time in ISO 8601, which may lack its offset.</summary>
internal readonly record struct IsoStamp(LocalDateTime Local, Offset? Offset)
{
    private static readonly string[] LocalFormats =
        ["yyyy-MM-dd'T'HH:mm", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", "yyyy-MM-dd"];

    private static readonly string[] OffsetFormats = ["yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];

    /// <summary>Null if the text is none. A space may stand for the T, and a date alone is its midnight.</summary>
    public static IsoStamp? Parse(string text)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        text = text.Trim().Replace(' ', 'T');
        if (DateTime.TryParseExact(text, LocalFormats, culture, DateTimeStyles.None, out DateTime local))
        {
            return new IsoStamp(LocalDateTime.FromDateTime(local), null);
        }

        return DateTimeOffset.TryParseExact(text, OffsetFormats, culture, DateTimeStyles.None, out DateTimeOffset time)
            ? new IsoStamp(LocalDateTime.FromDateTime(time.DateTime), NodaTime.Offset.FromTimeSpan(time.Offset))
            : null;
    }

    /// <summary>The instants that it can mean: none in the hour that a zone skips, two in the one it repeats.</summary>
    public Instant[] In(DateTimeZone zone) => Offset is { } offset
        ? [Local.WithOffset(offset).ToInstant()]
        : zone.MapLocal(Local) switch
        {
            { Count: 0 } => [],
            { Count: 1 } mapping => [mapping.Single().ToInstant()],
            var mapping => [mapping.First().ToInstant(), mapping.Last().ToInstant()],
        };
}
