using CellSim.Input.Diagnostics;

namespace CellSim.Input.Files;

/// <summary>A file that a result rests on, by its full path.</summary>
internal sealed record InputRecord(string Path, string Sha256);

/// <summary>Opens the files that a scenario names, and keeps the record of them for the results.</summary>
/// <param name="folder">Where relative paths start.</param>
internal sealed class InputFiles(string folder)
{
    private readonly List<InputRecord> _records = [];

    public IReadOnlyList<InputRecord> Records => _records;

    /// <summary>Backslashes count as separators, so that a scenario written on Windows runs anywhere.</summary>
    public string Resolve(string path)
    {
        string resolved = Path.Combine(folder, path);
        return Path.Exists(resolved) ? resolved : Path.Combine(folder, path.Replace('\\', '/'));
    }

    /// <param name="path">As <see cref="Resolve"/> gave it.</param>
    /// <param name="namedAt">Where the scenario names the file.</param>
    public InputFile Read(string path, Place namedAt) => Note(InputFile.Read(path, namedAt));

    public InputFile Note(InputFile file)
    {
        string path = file.IsOnDisk ? Path.GetFullPath(file.Path) : file.Path;
        if (!_records.Exists(record => record.Path == path))
        {
            _records.Add(new InputRecord(path, file.Sha256()));
        }

        return file;
    }
}
