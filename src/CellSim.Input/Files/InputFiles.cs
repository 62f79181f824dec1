using System.Text;
using CellSim.Input.Diagnostics;

namespace CellSim.Input.Files;

/// <summary>A file that a result rests on, by its full path.</summary>
/// <param name="Path">In full.</param>
/// <param name="Sha256">Of its content.</param>
/// <param name="Reopen">Gives it again as it was read, or throws if it has changed since.</param>
internal sealed record InputRecord(string Path, string Sha256, Func<InputFile> Reopen)
{
    /// <summary>It holds on to the content only of a file that is not on disk.</summary>
    public static InputRecord Of(InputFile file) => file.Sha256() is var sha256 && file.IsOnDisk
        ? OnDisk(file.Path, sha256)
        : new InputRecord(file.Path, sha256, Keeping(file));

    public static InputRecord OnDisk(string path, string sha256) =>
        new(System.IO.Path.GetFullPath(path), sha256, Rereading(path, sha256));

    private static Func<InputFile> Keeping(InputFile file) => () => file;

    private static Func<InputFile> Rereading(string path, string sha256) => () =>
        InputFile.Read(path, new Place(path), InputLimits.SeriesFileBytes) is var file && file.Sha256() == sha256
            ? file
            : throw new InputException(new Place(path), "It has changed since it was read.", "Start the run again.");
}

/// <summary>Opens the files that a scenario names, and keeps the record of them for the results.</summary>
/// <param name="folder">Where relative paths start.</param>
internal sealed class InputFiles(string folder)
{
    private readonly List<InputRecord> _records = [];
    private readonly HashSet<string> _recorded = [];
    private readonly HashSet<string> _neededWhole = [];
    private Dictionary<string, InputFile>? _enclosed;

    public IReadOnlyList<InputRecord> Records => _records;

    /// <summary>Without the files of which only the numbers of series are needed.</summary>
    public IReadOnlyList<InputRecord> NeededWhole => [.. _records.Where(record => _neededWhole.Contains(record.Path))];

    /// <summary>
    /// Backslashes count as separators, and accents may be stored apart, so that a scenario from Windows or macOS runs anywhere.
    /// </summary>
    public string Resolve(string path)
    {
        string resolved = Path.Combine(folder, path);
        string portable = Path.Combine(folder, path.Replace('\\', '/'));
        return _enclosed is not null ? portable : Path.Exists(resolved) ? resolved : AsOnDisk(portable);
    }

    /// <param name="path">As <see cref="Resolve"/> gave it.</param>
    /// <param name="namedAt">Where the scenario names the file.</param>
    public InputFile Read(string path, Place namedAt) => Note(Open(path, namedAt));

    /// <summary>Like <see cref="Read"/>, but it records nothing, and so is safe for several threads.</summary>
    public InputFile Open(string path, Place namedAt, int mostBytes = InputLimits.FileBytes) => _enclosed is null
        ? InputFile.Read(path, namedAt, mostBytes)
        : _enclosed.GetValueOrDefault(KeyOf(path))
            ?? throw new InputException(namedAt, $"{path} did not come with the scenario.", "Name it by a relative path.");

    /// <summary>In bytes; zero if there is no such file on disk.</summary>
    public long SizeOf(string path) => _enclosed is null && File.Exists(path) ? new FileInfo(path).Length : 0;

    /// <param name="path">As <see cref="Resolve"/> gave it.</param>
    public bool IsFile(string path) => _enclosed?.ContainsKey(KeyOf(path)) ?? File.Exists(path);

    /// <summary>The paths of a folder's files, in order; null if there is no such folder.</summary>
    public string[]? List(string path) => _enclosed is not null
        ? [.. _enclosed.Keys.Where(file => Path.GetDirectoryName(file) == Path.TrimEndingDirectorySeparator(KeyOf(path))).Order()]
        : Directory.Exists(path) ? [.. Directory.EnumerateFiles(path).Order(StringComparer.Ordinal)] : null;

    /// <summary>Records a file. If it encloses others, those stand in for the disk from now on.</summary>
    public InputFile Note(InputFile file)
    {
        _enclosed ??= file.Enclosed?.DistinctBy(each => KeyOf(each.Path)).ToDictionary(each => KeyOf(each.Path));
        Note(InputRecord.Of(file), isNeededWhole: true);
        return file;
    }

    public void Note(InputRecord record, bool isNeededWhole)
    {
        if (_recorded.Add(record.Path))
        {
            _records.Add(record);
        }

        if (isNeededWhole)
        {
            _neededWhole.Add(record.Path);
        }
    }

    /// <summary>Equal for all spellings of a path. It looks at no disk.</summary>
    private static string KeyOf(string path) => Accents.Compose(Path.GetFullPath(path.Replace('\\', '/')));

    /// <summary>The path with its accents as the disk has them; unchanged where nothing matches.</summary>
    private static string AsOnDisk(string path)
    {
        if (Path.Exists(path) || Ascii.IsValid(path) || Path.GetDirectoryName(path) is not { } above)
        {
            return path;
        }

        (string parent, string name) = (AsOnDisk(above), Path.GetFileName(path));
        string listed = parent.Length == 0 ? "." : parent;
        IEnumerable<string> entries =
            Directory.Exists(listed) ? Directory.EnumerateFileSystemEntries(listed, "*", new EnumerationOptions()) : [];
        string? found = entries.FirstOrDefault(entry => Accents.Compose(Path.GetFileName(entry)) == name);
        return Path.Combine(parent, Path.GetFileName(found) ?? name);
    }
}
