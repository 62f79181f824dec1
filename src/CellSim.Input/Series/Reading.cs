using System.Globalization;
using CellSim.Input.Diagnostics;
using NodaTime;

namespace CellSim.Input.Series;

/// <summary>One series while it is read: the user's options, and what there is to tell them.</summary>
internal sealed class Reading(string path, SeriesOptions options, Findings findings)
{
    private readonly List<string> _notes = [];

    public string Path { get; } = path;

    public SeriesOptions Options { get; } = options;

    /// <summary>What was detected, in sentences. What is only assumed is a warning instead.</summary>
    public IReadOnlyList<string> Notes => _notes;

    public void Note(string sentence)
    {
        if (!_notes.Contains(sentence))
        {
            _notes.Add(sentence);
        }
    }

    public void Warn(int line, string cause, string remedy) => findings.Warn(new Place(Path, line), cause, remedy);

    public InputException Refusal(int line, string cause, string remedy) => new(new Place(Path, line), cause, remedy);

    /// <summary>For a fault in the choice of column or unit, which lies where the user made it.</summary>
    /// <param name="predicate">A sentence that follows the file's name.</param>
    /// <param name="remedy">What to do.</param>
    public InputException ChoiceRefusal(string predicate, string remedy) => Options.ColumnNamedAt is { } place
        ? new(place, $"{Path} {predicate}", remedy)
        : Refusal(0, $"The file {predicate}", remedy);

    public string Setting(string key, string value) => Options.Spell(key, value);

    /// <summary>A time, given in ticks from 1970, as messages show it.</summary>
    public string Time(long ticks) => Instant.FromUnixTimeTicks(ticks).InZone(Options.HomeZone).ToDateTimeOffset()
        .ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);
}
