namespace CellSim.Reporting.Files;

/// <summary>The output folder can't take results. The message names it and is shown as it is.</summary>
internal sealed class ResultFolderException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>
/// An output folder. New files are written aside and replace the old ones only on <see cref="Commit"/>, so earlier
/// results survive a run that fails or is interrupted. Other files in the folder are left alone.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    private const string WorkFolderName = ".cellsim-unfinished";

    private readonly string _work;
    private readonly FileStream _lock;
    private readonly bool _isNew;
    private readonly List<string> _names = [];

    /// <exception cref="ResultFolderException">It can't be written, or another run is writing to it.</exception>
    public ResultFolder(string path)
    {
        Path = path;
        _work = System.IO.Path.Combine(path, WorkFolderName);
        _isNew = !Directory.Exists(path);
        try
        {
            Directory.CreateDirectory(_work);
            _lock = new FileStream(Work("lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = File.Exists(path) ? "It is a file, not a folder."
                : error is IOException && File.Exists(Work("lock")) ? "Another run is writing to this folder."
                : $"Results can't be written there: {error.Message}";
            throw new ResultFolderException($"{path}: {cause} Choose another folder with --out.", error);
        }

        // Left over if an earlier process was killed.
        RestoreReplaced();
        Directory.CreateDirectory(Work("new"));
    }

    public string Path { get; }

    /// <summary>The files created so far.</summary>
    public IReadOnlyList<string> Names => _names;

    /// <summary>Where a file is after the commit.</summary>
    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Starts a file, or starts it again.</summary>
    public FileStream Create(string name)
    {
        _names.Remove(name);
        _names.Add(name);
        return new FileStream(Work("new", name), FileMode.Create, FileAccess.Write, FileShare.Read, 1 << 16);
    }

    /// <summary>Puts all new files in place or, if one can't be, none. Their streams must be closed.</summary>
    /// <param name="outdated">Earlier results that would not match the new ones, and go too.</param>
    public void Commit(IEnumerable<string> outdated)
    {
        Directory.CreateDirectory(Work("replaced"));
        var placed = new List<string>();
        try
        {
            foreach (string name in _names.Union(outdated).Where(name => File.Exists(PathOf(name))))
            {
                File.Move(PathOf(name), Work("replaced", name));
            }

            foreach (string name in _names)
            {
                File.Move(Work("new", name), PathOf(name));
                placed.Add(name);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            placed.ForEach(name => File.Delete(PathOf(name)));
            RestoreReplaced();
            throw new IOException($"The results in {Path} can't be replaced; is one open elsewhere? {error.Message}", error);
        }

        // One rename ends the commit; from here on nothing would be restored.
        Directory.Move(Work("replaced"), Work("new", "replaced"));
    }

    public void Dispose()
    {
        _lock.Dispose();
        try
        {
            if (!Directory.Exists(Work("replaced")))
            {
                Directory.Delete(_work, recursive: true);
            }

            if (_isNew && !Directory.EnumerateFileSystemEntries(Path).Any())
            {
                Directory.Delete(Path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next run clears what is left. Throwing here would hide why this one ended.
        }
    }

    private string Work(string part, string name = "") => System.IO.Path.Combine(_work, part, name);

    /// <summary>Undoes a commit that did not end, and drops its new files.</summary>
    private void RestoreReplaced()
    {
        if (Directory.Exists(Work("replaced")))
        {
            foreach (string file in Directory.GetFiles(Work("replaced")))
            {
                File.Move(file, PathOf(System.IO.Path.GetFileName(file)), overwrite: true);
            }

            Directory.Delete(Work("replaced"));
        }

        if (Directory.Exists(Work("new")))
        {
            Directory.Delete(Work("new"), recursive: true);
        }
    }
}
