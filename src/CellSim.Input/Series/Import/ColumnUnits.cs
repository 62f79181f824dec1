using CellSim.Input.Diagnostics;
using CellSim.Input.Series.Columns;
using CellSim.Input.Series.Tracks;

namespace CellSim.Input.Series.Import;

/// <summary>Settles a column's unit, and checks its values against it.</summary>
internal static class ColumnUnits
{
    public static Unit Settle(string header, StatedUnit? stated, Reading reading)
    {
        SeriesOptions options = reading.Options;
        Quantity expected = options.Needed ?? Likely(header);
        string name = Wording.Quote(header), example = reading.Setting("unit", Unit.Of(expected).Name);
        Unit? given = options.Unit ?? (options.AnnualKwh is null ? null : Unit.ShareOfYear);
        Unit unit = given ?? stated?.Unit ?? options.AssumedUnit
            ?? throw reading.ChoiceRefusal($"names no unit for column {name}.", RemedyWithoutUnit(header, example, expected));
        if (given is null && stated is null)
        {
            reading.Warn(
                0,
                $"Column {name} names no unit, so its numbers are taken "
                + (unit == Unit.None ? "as they stand, and averaged over each step." : $"as {unit.Name}."),
                $"Give the unit, such as {example}, to have them converted.");
        }
        else if (stated is not null && stated.Unit != unit)
        {
            reading.Warn(
                0,
                $"Column {name} is read as {unit.Name}, though {stated.Source} says {stated.Unit.Name}.",
                "Check which is right.");
        }

        if (options.Needed is { } needed && needed != unit.Quantity)
        {
            throw reading.ChoiceRefusal(
                $"has {Unit.Describe(unit.Quantity)} in column {name}, and {Unit.Describe(needed)} is needed here.",
                "Choose another column, or correct its unit.");
        }

        if (unit == Unit.ShareOfYear != options.AnnualKwh.HasValue)
        {
            throw reading.ChoiceRefusal(
                $"is read with only one of the unit {Unit.ShareOfYear.Name} and the year's energy.",
                $"Give {reading.Setting("annual_kwh", "NUMBER")} for shares of a year, and for nothing else.");
        }

        if (unit != Unit.None)
        {
            string source = given is null && stated is not null ? $", by {stated.Source}" : "";
            reading.Note($"Column {name} is in {unit.Name}{source}.");
        }

        return options.AnnualKwh is { } annualKwh ? unit with { Factor = annualKwh } : unit;
    }

    /// <summary>Warns of values that nature or the market does not give, which point to a wrong unit.</summary>
    public static void CheckSizes(List<Piece> pieces, string header, Unit unit, Reading reading)
    {
        (double low, double high) = unit.Quantity switch
        {
            Quantity.Power => (-2e9, 2e9),
            Quantity.Temperature => (-70, 150),
            Quantity.Price => (-20_000, 50_000),
            Quantity.Irradiance => (-50, 1600),
            Quantity.StateOfCharge => (-0.01, 1.01),
            Quantity.EmissionFactor => (0, 2000),
            _ => (double.MinValue, double.MaxValue),
        };
        if (pieces.Find(piece => piece.Value < low || piece.Value > high) is { Length: > 0 } odd)
        {
            reading.Warn(
                odd.Line,
                $"Column {Wording.Quote(header)} comes to {odd.Value:G6} ({Unit.Of(unit.Quantity).Name}), "
                + "which is implausible.",
                "Check the value and the unit.");
        }

        double years = (pieces[^1].To - pieces[0].From) / (365.0 * TimeSpan.TicksPerDay);
        double shares = reading.Options.AnnualKwh is null ? 0
            : pieces.Where(piece => !piece.IsGap).Sum(piece => piece.Value * piece.Length / TimeSpan.TicksPerHour) / unit.Factor;
        if (reading.Options.AnnualKwh is not null && (years > 0.99 ? Math.Abs((shares / years) - 1) > 0.01 : shares > 1.01))
        {
            reading.Warn(
                0, $"The shares add up to {shares:G4} in {years:G3} years, not to 1 a year.", "Check the column and the step.");
        }
    }

    /// <summary>Where a header has a unit that is not known, the example alone would invite a wrong one.</summary>
    private static string RemedyWithoutUnit(string header, string example, Quantity quantity)
    {
        IEnumerable<string> known = Unit.ByName.Values.Where(unit => unit.Quantity == quantity).Select(unit => unit.Name);
        return $"Give it, such as {example}." + (UnitText.InBrackets(header) is { Length: > 0 } bracketed
            ? $" If {Wording.Quote(bracketed)} is the unit and is none of {string.Join(", ", known)}, convert the column."
            : "");
    }

    /// <summary>Only for the example in a remedy: a name is no ground to convert by.</summary>
    private static Quantity Likely(string header)
    {
        bool Holds(params string[] words) => words.Any(word => header.Contains(word, StringComparison.OrdinalIgnoreCase));
        return Holds("temp") ? Quantity.Temperature
            : Holds("irradia", "radiation", "strahlung") ? Quantity.Irradiance
            : Holds("price", "preis") ? Quantity.Price
            : Quantity.Power;
    }
}
