using CellSim.Input.Diagnostics;

namespace CellSim.Input.Yaml;

/// <summary>An immutable YAML value that knows where it was written. An alias is the anchored node itself.</summary>
internal abstract record YamlNode(Place Place);

/// <param name="Place">Where it stands.</param>
/// <param name="Text">As written, without quotes.</param>
/// <param name="IsPlain">False if it was quoted.</param>
internal sealed record YamlScalar(Place Place, string Text, bool IsPlain) : YamlNode(Place)
{
    /// <summary>Written as <c>null</c> or <c>~</c>, which stands for a key left out.</summary>
    public bool IsNull => IsPlain && Text is "null" or "Null" or "NULL" or "~";

    /// <summary>A key with nothing behind it.</summary>
    public bool IsBlank => IsPlain && Text.Length == 0;
}

internal sealed record YamlList(Place Place, IReadOnlyList<YamlNode> Items) : YamlNode(Place);

/// <summary>Its keys are unique, and merge keys are resolved.</summary>
internal sealed record YamlMap(Place Place, IReadOnlyList<YamlEntry> Entries) : YamlNode(Place)
{
    public YamlEntry? Find(string key) => Entries.FirstOrDefault(entry => entry.Key == key);
}

/// <param name="Key">The text before the colon.</param>
/// <param name="Place">Where the key stands.</param>
/// <param name="Value">What follows it.</param>
internal sealed record YamlEntry(string Key, Place Place, YamlNode Value);
