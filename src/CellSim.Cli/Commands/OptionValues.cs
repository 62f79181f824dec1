using System.CommandLine;
using CellSim.Input.Diagnostics;
using CellSim.Input.Series;
using CellSim.Input.Times;
using NodaTime;

namespace CellSim.Cli.Commands;

/// <summary>Reads the values that options of several commands take. Each is null if the option is left out.</summary>
internal static class OptionValues
{
    public static DateTimeZone? ZoneOf(this ParseResult arguments, Option<string> option) =>
        arguments.GetValue(option) is { } name ? Zones.Find(name) ?? throw Refusal(option, name, Zones.Expected) : null;

    public static Unit? UnitOf(this ParseResult arguments, Option<string> option) => arguments.GetValue(option) is { } name
        ? UnitText.Parse(name) ?? throw new InputException(
            new Place(option.Name), $"There is no unit {Wording.Quote(name)}.", Wording.Suggest(name, [.. Unit.ByName.Keys]))
        : null;

    /// <summary>Separated by commas. Each counts once.</summary>
    public static string[]? NamesOf(this ParseResult arguments, Option<string> option) =>
        arguments.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries).Distinct().ToArray();

    public static RowCondition[] ConditionsOf(this ParseResult arguments, Option<string[]> option) => Array.ConvertAll(
        arguments.GetValue(option) ?? [],
        text => RowCondition.Parse(text) ?? throw Refusal(option, text, "a column and its text, such as Register=Import*"));

    /// <param name="option">The option that is wrong.</param>
    /// <param name="text">What it was given.</param>
    /// <param name="expected">To follow "Give".</param>
    public static InputException Refusal(Option option, string text, string expected) =>
        new(new Place(option.Name), $"It can't be {Wording.Quote(text)}.", $"Give {expected}.");
}
