using CellSim.Input.Diagnostics;

namespace CellSim.Input.Yaml;

/// <summary>A mapping being read. The keys that its reader asks for are the valid ones; any other is an error.</summary>
internal sealed class Section(string name, YamlMap map, YamlDocument document)
{
    private readonly List<string> _known = [];
    private readonly List<(string Key, string Example)> _missing = [];

    public Place Place => map.Place;

    public Findings Findings => document.Findings;

    /// <summary>Whether it has a key that has not been asked for so far.</summary>
    public bool HasUnknownKeys => map.Entries.Any(entry => !_known.Contains(entry.Key));

    public void Error(string cause, string remedy) => Findings.Error(Place, cause, remedy);

    /// <summary>Null if the key is left out or <c>null</c>.</summary>
    public Value? Optional(string key)
    {
        if (!_known.Contains(key))
        {
            _known.Add(key);
        }

        return map.Find(key) is { Value: not YamlScalar { IsNull: true } } entry
            ? new Value(key, entry.Value, document)
            : null;
    }

    /// <summary>Null, with an error, if the key is left out.</summary>
    /// <param name="key">The key.</param>
    /// <param name="example">A value for it, for the remedy.</param>
    public Value? Required(string key, string example)
    {
        Value? value = Optional(key);
        if (value is null)
        {
            _missing.Add((key, example));
        }

        return value;
    }

    /// <summary>For a mapping whose keys are the user's own names.</summary>
    public IEnumerable<Value> All()
    {
        _known.AddRange(map.Entries.Select(entry => entry.Key));
        return map.Entries.Select(entry => new Value(entry.Key, entry.Value, document));
    }

    /// <summary>Reports unknown and missing keys. A misspelt key is both, and is reported once.</summary>
    public void CheckKeys()
    {
        foreach (YamlEntry entry in map.Entries.ExceptBy(_known, entry => entry.Key))
        {
            string? meant = Wording.Nearest(entry.Key, _known);
            _missing.RemoveAll(missing => missing.Key == meant);
            Findings.Error(
                entry.Place,
                $"Unknown key {Wording.Quote(entry.Key)} in {name}.",
                entry.Key.Length > 0 && entry.Key.All(char.IsAsciiDigit)
                    ? "If a comma splits a number here, write it with a decimal point and no thousands marks."
                    : Wording.Suggest(entry.Key, _known));
        }

        foreach ((string key, string example) in _missing)
        {
            Error($"The key '{key}' is missing in {name}.", $"Add it, for example '{key}: {example}'.");
        }
    }
}
