using System.Text.RegularExpressions;
using CellSim.Input.Diagnostics;
using CellSim.Input.Series.Cells;
using CellSim.Input.Yaml;

namespace CellSim.Input.Customers;

/// <summary>
/// Fills the <c>{column}</c> placeholders of a YAML mapping from a table's rows. What a row has filled takes that row's place,
/// so every reader's errors name the row and the column.
/// </summary>
/// <param name="table">Has the rows.</param>
/// <param name="columns">The column of each placeholder.</param>
/// <param name="nameColumns">Those that name the home. They are never blank, and their cells count as they stand.</param>
internal sealed partial class RowTemplate(
    CustomerTable table, IReadOnlyDictionary<string, int> columns, IReadOnlyCollection<int> nameColumns)
{
    private const string ShareKey = "share";

    /// <summary>An empty cell for one of these says that a home has no such thing. For any other key it may be a gap.</summary>
    private static readonly string[] PresenceKeys =
    [
        ShareKey, "capacity_kwh", "power_kw", "electric_kw", "volume_l", "peak_kw", "scale", "series", "file", "column", "where",
        "rule",
    ];

    /// <summary>A device can do without these, so their sizes don't say whether a home has the device.</summary>
    private static readonly string[] StoresOfDevices = ["storage", "tank"];

    /// <summary>Every home has these, so it is said whenever one is left out.</summary>
    private static readonly string[] ExpectedMappings = ["load", "meter"];

    /// <summary>Every placeholder in a value, with where it stands.</summary>
    public static IEnumerable<(string Column, Place Place)> PlaceholdersIn(YamlNode node) => AsScalar(node) switch
    {
        YamlScalar scalar => Placeholder().Matches(scalar.Text)
            .Where(match => match.Groups["column"].Success)
            .Select(match => (match.Groups["column"].Value, scalar.Place)),
        YamlList list => list.Items.SelectMany(PlaceholdersIn),
        YamlMap map => map.Entries.SelectMany(entry => PlaceholdersIn(entry.Value)),
        _ => [],
    };

    /// <summary>
    /// A mapping within it is left out where all its cells are blank, or its <c>share</c> is a cell that says no.
    /// </summary>
    public YamlMap Fill(YamlMap template, Row row) => new(
        table.PlaceOf(row),
        [.. template.Entries
            .Where(entry => AsScalar(entry.Value) is not YamlMap inner || Keeps(entry.Key, inner, row))
            .Select(entry => entry with { Value = Fill(entry.Value, row, entry.Key) })]);

    /// <summary>Without quotes, YAML reads <c>{id}</c> as a mapping of one key with nothing behind it.</summary>
    private static YamlNode AsScalar(YamlNode node) =>
        node is YamlMap { Entries: [{ Value: YamlScalar { IsBlank: true } } only] }
            ? new YamlScalar(node.Place, $"{{{only.Key}}}", IsPlain: false)
            : node;

    private static bool? AsFlag(Cell cell) => $"{cell}".ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "Y" or "X" or "JA" or "WAHR" or "1" or "1.0" => true,
        "FALSE" or "NO" or "N" or "NEIN" or "FALSCH" or "0" or "0.0" => false,
        _ => null,
    };

    private YamlNode Fill(YamlNode node, Row row, string key) => AsScalar(node) switch
    {
        YamlScalar scalar when scalar.Text.AsSpan().ContainsAny('{', '}') => Fill(scalar, row, key),
        YamlList list when PlaceholdersIn(list).Any() =>
            new YamlList(table.PlaceOf(row), [.. list.Items.Select(item => Fill(item, row, key))]),
        YamlMap map when PlaceholdersIn(map).Any() => Fill(map, row),
        _ => node,
    };

    private YamlScalar Fill(YamlScalar scalar, Row row, string key)
    {
        int[] used = [.. ColumnsIn(scalar)];
        string text = Placeholder().Replace(
            scalar.Text,
            match => match.Groups["column"] is { Success: true } name ? $"{row[columns[name.Value]]}" : match.Value[..1]);
        if (used.Length == 0)
        {
            return scalar with { Text = text };
        }

        if (Array.FindIndex(used, column => IsBlank(row, column)) is >= 0 and var blank)
        {
            return new YamlScalar(table.PlaceOf(row, used[blank]), "", IsPlain: true) { IsBlankCell = true };
        }

        var filled = new YamlScalar(table.PlaceOf(row, used[0]), text, IsPlain: false);
        if (Placeholder().Match(scalar.Text).Length < scalar.Text.Length)
        {
            return filled;
        }

        // A spreadsheet saves 07:30 as 7:30 or 07:30:00.
        bool? flag = AsFlag(row[used[0]]);
        return filled with
        {
            Text =
                key != "name" && TimeOfDay().Match(text) is { Success: true } time ? time.Groups[1].Value.PadLeft(5, '0') : text,
            CellFlag = flag,
            CellNumber = () => key == ShareKey && flag == true ? 1 : table.Number(row, used[0]),
        };
    }

    private IEnumerable<int> ColumnsIn(YamlNode node) => PlaceholdersIn(node).Select(each => columns[each.Column]);

    private bool IsBlank(Row row, int column) =>
        nameColumns.Contains(column) ? row[column].IsEmpty : CustomerTable.IsBlank(row[column]);

    /// <summary>Warns where an empty cell takes more with it than the user is likely to mean.</summary>
    private bool Keeps(string key, YamlMap map, Row row)
    {
        if (!IsAbsent(map, row))
        {
            return true;
        }

        if (ExpectedMappings.Contains(key) || !TakesPresenceFromCell(map))
        {
            table.Warn(
                row,
                $"All cells for {key} are empty or say no, so it is left out as a whole.",
                "Fill them if that is not meant.");
        }

        return false;
    }

    private bool TakesPresenceFromCell(YamlMap map) => map.Entries.Any(entry =>
        (PresenceKeys.Contains(entry.Key) && ColumnsIn(entry.Value).Except(nameColumns).Any())
        || (AsScalar(entry.Value) is YamlMap inner && !StoresOfDevices.Contains(entry.Key) && TakesPresenceFromCell(inner)));

    /// <summary>The name in the path of a device's own series does not keep the device.</summary>
    private bool IsAbsent(YamlMap map, Row row)
    {
        int[] used = [.. map.Entries.SelectMany(entry => AsScalar(entry.Value) is YamlMap inner
            ? ColumnsIn(inner).Except(nameColumns)
            : ColumnsIn(entry.Value))];
        return (used.Length > 0 && used.All(column => IsBlank(row, column)))
            || (map.Find(ShareKey) is { } share && ColumnsIn(share.Value).ToArray() is [var owns]
                && AsScalar(share.Value) is YamlScalar { Text: ['{', .., '}'] }
                    && (IsBlank(row, owns) || AsFlag(row[owns]) == false));
    }

    /// <summary>A doubled brace stands for itself.</summary>
    [GeneratedRegex(@"\{\{|\}\}|\{(?<column>[^{}]+)\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"^(\d?\d:\d\d)(:00)?$")]
    private static partial Regex TimeOfDay();
}
