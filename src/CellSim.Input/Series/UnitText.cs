using System.Text.RegularExpressions;

namespace CellSim.Input.Series;

/// <summary>Finds units as people spell them, alone or in a column's header.</summary>
internal static partial class UnitText
{
    private const int MostWords = 5;
    private const string WordsForUnit =
        @"(?<!\p{L})(units?|uom|\p{L}*einheit|eenheid|unité|unità|unidade?|enhe[td]|jednostka)(?!\p{L})";

    private static readonly Dictionary<string, Unit> BySpelling = Unit.ByName.Values
        .Select(unit => (Spelling: unit.Name, Unit: unit.Name))
        .Concat(
        [
            ("C", "°C"), ("degC", "°C"), ("deg C", "°C"), ("GradC", "°C"), ("Grad C", "°C"), ("celsius", "°C"), ("degF", "°F"),
            ("F", "°F"), ("kelvin", "K"), ("watt", "W"), ("watts", "W"), ("percent", "%"), ("pct", "%"), ("Prozent", "%"),
            ("Euro/MWh", "EUR/MWh"), ("Euro/kWh", "EUR/kWh"), ("cent/kWh", "ct/kWh"), ("ratio", "none"),
            ("gCO2/kWh", "g/kWh"), ("g CO2/kWh", "g/kWh"), ("gCO2eq/kWh", "g/kWh"), ("gCO2e/kWh", "g/kWh"), ("kg/MWh", "g/kWh"),
            ("t/MWh", "kg/kWh"), ("liter/h", "l/h"), ("litre/h", "l/h"), ("liter/min", "l/min"), ("litre/min", "l/min"),
        ])
        .ToDictionary(each => Key(each.Item1), each => Unit.ByName[each.Item2]);

    /// <summary>Null if the text as a whole is no unit. Case is free, except that milliwatts are not taken for MW.</summary>
    public static Unit? Parse(string text) =>
        text.Trim() is "mW" or "mWh" ? null : BySpelling.GetValueOrDefault(Key(text));

    /// <summary>The unit in brackets, as in <c>Load [MW] measured</c>, or at the end, as in <c>load_kw</c>.</summary>
    public static Unit? InHeader(string header)
    {
        // The inner brackets alone would make a price per hour one per interval.
        header = PerHourInBrackets().Replace(header, "$1/h");
        foreach (Match brackets in Brackets().Matches(header))
        {
            string inside = brackets.Groups[1].Value;
            if (Parse(inside.StartsWith("in ", StringComparison.OrdinalIgnoreCase) ? inside[3..] : inside) is { } unit
                && Fits(inside, header))
            {
                return unit;
            }
        }

        string bare = Brackets().Replace(header, " ");
        foreach (Match word in Word().Matches(bare).TakeLast(MostWords))
        {
            string end = bare[word.Index..];
            if (Parse(end) is { } unit && Fits(end, header))
            {
                return unit.Quantity == Quantity.Power && Denominator().IsMatch(bare.AsSpan(0, word.Index)) ? null : unit;
            }
        }

        return null;
    }

    /// <summary>
    /// The unit that a label above a table gives its values, as in <c>kWh</c>, <c>Unit: kWh</c> or <c>Values in kW</c>. A
    /// figure with a unit, as in <c>Rated power (kW): 9.8</c> or <c>9.8 kW</c>, says nothing about them.
    /// </summary>
    public static Unit? InLabel(string label)
    {
        if (InHeader($"[{label}]") is { } alone && Parse(label) is not null)
        {
            return alone;
        }

        return UnitMention().Matches(label)
            .Where(mention => !mention.Groups["figure"].Success)
            .Select(mention => mention.Groups["unit"].Value)
            .Where(spelling => Fits(spelling, label))
            .Select(Parse)
            .FirstOrDefault(unit => unit is not null);
    }

    /// <summary>What a header has in its last brackets, where a unit would stand. Null without any.</summary>
    public static string? InBrackets(string header) => Brackets().Matches(header).LastOrDefault()?.Groups[1].Value;

    /// <summary>Whether a header or label announces a unit.</summary>
    public static bool MeansUnit(string name) => UnitWord().IsMatch(name);

    /// <summary>The header without its unit, and without the remarks that follow a unit in brackets.</summary>
    public static string NameIn(string header)
    {
        Match? brackets = Brackets().Matches(header).FirstOrDefault(each => Parse(each.Groups[1].Value) is not null);
        Match? end = Word().Matches(header).TakeLast(MostWords).FirstOrDefault(word => Parse(header[word.Index..]) is not null);
        return (brackets ?? (InHeader(header) is null ? null : end)) is { Index: > 0 } unit ? header[..unit.Index] : header;
    }

    /// <summary>
    /// Some spellings are more often labels, as in <c>load_c</c> or <c>pv_share</c>, than units. Litres may as well be of oil.
    /// </summary>
    private static bool Fits(string spelling, string header) => Key(spelling) switch
    {
        "c" or "k" or "f" => header.Contains("temp", StringComparison.OrdinalIgnoreCase),
        "l min" => spelling.Contains('/') || spelling.Contains("per", StringComparison.OrdinalIgnoreCase),
        "share" or "none" or "ratio" or "share of year" or "l" => false,
        _ => true,
    };

    private static string Key(string text) => string.Join(' ', Word()
        .Matches(text.ToLowerInvariant().Replace("€", "eur").Replace("^", "").Replace('²', '2').Replace('₂', '2')
            .Replace("℃", "°c").Replace('º', '°').Replace("° ", "°"))
        .Select(word => word.Value)
        .Where(word => word is not ("per" or "pro" or "je")));

    [GeneratedRegex(@"[\[(]([^\[\]()]{0,40})[\])]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"[\p{L}\p{N}°℃€$£^]+|%")]
    private static partial Regex Word();

    [GeneratedRegex(@"\(((?:EUR|€)\s*/\s*MW)\)\s*/\s*h\b", RegexOptions.IgnoreCase)]
    private static partial Regex PerHourInBrackets();

    [GeneratedRegex(WordsForUnit, RegexOptions.IgnoreCase)]
    private static partial Regex UnitWord();

    [GeneratedRegex(
        @"([\[(](in )?(?<unit>[^\[\]()]{1,20})[\])]|(" + WordsForUnit + @"[\s:=]+|\bin\s+)(?<unit>(?>[^\s,;:=()\[\]]+)))"
        + @"(?<figure>\s*[:=]\s*-?\d)?",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnitMention();

    /// <summary>What comes before the <c>MWh</c> of <c>USD/MWh</c>, which is no energy.</summary>
    [GeneratedRegex(
        @"(?<!\p{L})(per|pro|je|usd|gbp|chf|dkk|sek|nok|pln|czk|price|preis|co2|kg|[$£]|[kmg]?wh?)[\W_]{0,3}$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Denominator();
}
