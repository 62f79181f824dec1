using CellSim.Actors.Checkpoints;
using CellSim.Actors.Packing;
using CellSim.Core;
using CellSim.Input.Files;
using CellSim.Reporting.Files;
using Serilog;

namespace CellSim.Engine.Batches;

/// <summary>
/// The finished runs of a batch and the files that they read, on disk as each one ends. Safe for several threads. A failed run
/// is not kept, so that it is tried again after a resume.
/// </summary>
internal sealed class BatchJournal : IDisposable
{
    public const string FileName = "finished-runs.journal";

    private readonly string _path;
    private readonly string _scenarioFolder;
    private readonly FileStream _file;
    private readonly Dictionary<string, RunOutcome> _finished = [];
    private readonly OrderedDictionary<string, InputHash> _inputs = [];

    /// <param name="folder">Holds the journal.</param>
    /// <param name="scenario">The scenario file. Other files count from its folder, so that a study can move.</param>
    /// <param name="resume">False moves an earlier journal aside.</param>
    /// <param name="log">For what the user should know.</param>
    /// <exception cref="CheckpointException">A file has changed since the journal's runs read it.</exception>
    public BatchJournal(ResultFolder folder, InputRecord scenario, bool resume, ILogger log)
    {
        (_path, _scenarioFolder) = (folder.PathOf(FileName), Path.GetDirectoryName(Path.GetFullPath(scenario.Path)) ?? "");
        var head = new Entry { Version = Provenance.Version, Sha256 = scenario.Sha256 };
        long soundLength = resume && File.Exists(_path) ? Load(head, scenario.Path, log) : 0;
        if (soundLength == 0 && File.Exists(_path))
        {
            File.Move(_path, $"{_path}.old", overwrite: true);
            log.Warning("The runs of an unfinished batch are not used, and are moved to {Path:l}.old.", _path);
        }

        _file = new FileStream(_path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read);
        _file.SetLength(soundLength);
        _file.Position = soundLength;
        if (soundLength == 0)
        {
            Append(head);
        }
    }

    public int FinishedRuns => _finished.Count;

    /// <summary>All files that its runs have read.</summary>
    public IReadOnlyList<InputHash> Inputs => [.. _inputs.Values];

    public RunOutcome? Find(RunOrder order)
    {
        lock (_finished)
        {
            return _finished.GetValueOrDefault(order.Key);
        }
    }

    /// <summary>Call before the run that read them is added.</summary>
    public void Note(IEnumerable<InputRecord> inputs)
    {
        lock (_finished)
        {
            foreach (InputRecord input in inputs.Where(input => _inputs.TryAdd(input.Path, new(input.Path, input.Sha256))))
            {
                Append(new Entry { Input = Path.GetRelativePath(_scenarioFolder, input.Path), Sha256 = input.Sha256 });
            }
        }
    }

    public void Add(RunOrder order, RunOutcome outcome)
    {
        lock (_finished)
        {
            if (outcome.Failure is null && _finished.TryAdd(order.Key, outcome))
            {
                Append(new Entry { Run = order.Key, Outcome = outcome });
                _file.Flush(flushToDisk: true);
            }
        }
    }

    /// <summary>Once the batch's results are in place.</summary>
    public void Delete()
    {
        _file.Dispose();
        File.Delete(_path);
    }

    /// <summary>A journal without a run is not left behind.</summary>
    public void Dispose()
    {
        _file.Dispose();
        if (_finished.Count == 0)
        {
            File.Delete(_path);
        }
    }

    private void Append(Entry entry) => RecordFile.Append(_file, NamedArchiveWriter.Write(to => entry.Layout(to)));

    /// <summary>Returns the length up to which the journal can be used. A crash may have cut its last record short.</summary>
    private long Load(Entry head, string scenarioPath, ILogger log)
    {
        using FileStream file = File.OpenRead(_path);
        long soundLength = 0;
        try
        {
            for (; file.Position < file.Length; soundLength = file.Position)
            {
                Entry entry = NamedArchiveReader.Read(RecordFile.ReadNext(file), new Entry().Layout);
                if (soundLength == 0 && entry.Version != head.Version)
                {
                    log.Warning("The finished runs are from CellSim {Version:l}, so all are run again.", entry.Version);
                    break;
                }

                if (soundLength == 0)
                {
                    RequireUnchanged(scenarioPath, entry.Sha256 == head.Sha256);
                }
                else if (entry.Outcome is { } outcome)
                {
                    _finished[entry.Run] = outcome;
                }
                else
                {
                    string path = Path.GetFullPath(entry.Input, _scenarioFolder);
                    RequireUnchanged(path, File.Exists(path) && InputFile.Sha256Of(path) == entry.Sha256);
                    _inputs[path] = new InputHash(path, entry.Sha256);
                }
            }
        }
        catch (InvalidDataException damage)
        {
            log.Warning("The end of {Path:l} can't be used: {Cause:l}. Its runs are repeated.", _path, damage.Message);
        }

        return soundLength;
    }

    private void RequireUnchanged(string path, bool isUnchanged)
    {
        if (!isUnchanged)
        {
            throw new CheckpointException(
                $"{_path}: The file {Path.GetFileName(path)} has changed since these runs read it. "
                + "Restore it, or leave out --resume to start again.");
        }
    }

    /// <summary>A record: first the version with the scenario's hash, and then each an input with its hash, or a run.</summary>
    private sealed record Entry
    {
        public string Version { get; init; } = "";

        public string Input { get; init; } = "";

        public string Sha256 { get; init; } = "";

        public string Run { get; init; } = "";

        public RunOutcome? Outcome { get; init; }

        public Entry Layout(Archive to) => new()
        {
            Version = to.Text("version", Version),
            Input = to.Text("input", Input),
            Sha256 = to.Text("sha256", Sha256),
            Run = to.Text("run", Run),
            Outcome = to.Optional("outcome", Outcome, new RunOutcome(), static (to, outcome) => outcome.Layout(to)),
        };
    }
}
