using System.Globalization;
using CellSim.Input.Diagnostics;

namespace CellSim.Input.Yaml;

/// <summary>Applies <c>--set key.path=value</c>. Only that path changes, even where an anchor shares the node.</summary>
internal static class YamlOverride
{
    private const int LongestPath = 32;
    private const string EveryItem = "*";

    /// <param name="root">Left as it is.</param>
    /// <param name="assignment">
    /// A list item is named by its index from 0, by its <c>name</c>, or by <c>*</c> for all. The value is YAML.
    /// </param>
    public static YamlNode Apply(YamlNode root, string assignment)
    {
        var place = new Place($"--set {assignment}");
        int equals = assignment.IndexOf('=', StringComparison.Ordinal);
        string[] path = assignment[..Math.Max(equals, 0)]
            .Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return path.Length is 0 or > LongestPath
            ? throw new InputException(place, "This is no assignment.", "Write it like --set requests.scale=2.")
            : Replace(root, path, YamlParser.ParseValue(assignment[(equals + 1)..], place), place);
    }

    private static YamlNode Replace(YamlNode? node, string[] path, YamlNode value, Place place)
    {
        if (path.Length == 0)
        {
            return value;
        }

        switch (node)
        {
            case YamlList list:
                HashSet<int> chosen = Choose(list, path[0], place);
                return list with
                {
                    Items = [.. list.Items.Select(
                        (item, index) => chosen.Contains(index) ? Replace(item, path[1..], value, place) : item)],
                };
            case YamlScalar { IsNull: false, IsBlank: false } scalar:
                throw new InputException(
                    place,
                    $"{Wording.Quote(path[0])} can't be set inside the single value at {scalar.Place}.",
                    "Set that value as a whole, as a mapping in braces.");
            default:
                YamlMap map = node as YamlMap ?? new YamlMap(place, []);
                YamlEntry? old = map.Find(path[0]);
                var changed = new YamlEntry(path[0], old?.Place ?? place, Replace(old?.Value, path[1..], value, place));
                return map with
                {
                    Entries = old is null
                        ? [.. map.Entries, changed]
                        : [.. map.Entries.Select(entry => entry.Key == changed.Key ? changed : entry)],
                };
        }
    }

    private static HashSet<int> Choose(YamlList list, string selector, Place place)
    {
        string?[] names = [.. list.Items.Select(item => ((item as YamlMap)?.Find("name")?.Value as YamlScalar)?.Text)];
        HashSet<int> chosen = [.. Enumerable.Range(0, names.Length)
            .Where(index => selector == EveryItem || names[index] == selector)];
        if (chosen.Count == 0 && int.TryParse(selector, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number < names.Length)
        {
            chosen.Add(number);
        }

        return chosen.Count > 0 ? chosen : throw new InputException(
            place,
            $"The list at {list.Place} has no item {Wording.Quote(selector)}.",
            $"Use an index from 0 to {names.Length - 1}, an item's name, or * for all.");
    }
}
