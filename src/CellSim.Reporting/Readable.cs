using System.Globalization;

namespace CellSim.Reporting;

/// <summary>Numbers as people read them, in reports and in the terminal.</summary>
internal static class Readable
{
    /// <summary>Never rounds to 0 % or 100 % what is not exactly that.</summary>
    public static string Percent(double? share) => share switch
    {
        null => "–",
        > 0.9995 and < 1 => "over 99.9 %",
        > 0 and < 0.0005 => "under 0.1 %",
        _ => string.Create(CultureInfo.InvariantCulture, $"{100 * share:0.0} %"),
    };

    /// <summary>A share of a rating, for which "over 99.9 %" would read like an overload.</summary>
    public static string Loading(double share) => share is > 0.9995 and < 1 ? "just under 100 %" : Percent(share);

    public static string Energy(double kwh) => Scaled(kwh, "Wh");

    /// <summary>With the prefix of the whole that it is a part of, so that the two can be compared at a glance.</summary>
    public static string Energy(double kwh, double wholeKwh) => Scaled(kwh, "Wh", wholeKwh);

    public static string Power(double kw) => Scaled(kw, "W");

    /// <summary>With cents only where they matter.</summary>
    public static string Money(double eur) =>
        $"{Math.Round(eur, 2).ToString(Math.Abs(eur) < 100 ? "0.00;-0.00;0.00" : "#,0", CultureInfo.InvariantCulture)} EUR";

    /// <summary>Such as "1 household" or "1,000 households".</summary>
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A kind of device, such as "Heat pump" for heat_pump.</summary>
    public static string Technology(string kind) => kind == "pv" ? "PV" : Capital(kind.Replace('_', ' '));

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private static string Scaled(double kilo, string unit, double wholeKilo = 0)
    {
        (double value, string prefix) = Math.Max(Math.Abs(kilo), Math.Abs(wholeKilo)) switch
        {
            >= 1e7 => (kilo / 1e6, "G"),
            >= 1e4 => (kilo / 1e3, "M"),
            _ => (kilo, "k"),
        };
        string format = Math.Abs(value) switch
        {
            < 0.0005 => "0",
            < 1 => "0.###",
            < 10 => "0.0#",
            _ => "#,0.0",
        };
        return $"{(format == "0" ? 0 : value).ToString(format, CultureInfo.InvariantCulture)} {prefix}{unit}";
    }
}
