using CellSim.Actors.Packing;

namespace CellSim.Actors.Checkpoints;

/// <summary>One checkpoint on disk: records for its format, its header and each district.</summary>
internal static class CheckpointFile
{
    public const int Format = 1;
    private const string Signature = "CellSim checkpoint";

    /// <summary>Returns once the file is on the disk itself.</summary>
    public static void Write(string path, CheckpointHeader header, IEnumerable<byte[]> districts)
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write);
        RecordFile.Append(file, Packed.Write(to => _ = (to.Text(Signature), to.Whole(Format))));
        RecordFile.Append(file, Packed.Write(to => header.Layout(to)));
        foreach (byte[] district in districts)
        {
            RecordFile.Append(file, district);
        }

        file.Flush(flushToDisk: true);
    }

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    /// <exception cref="CheckpointException">A later version wrote it.</exception>
    public static (CheckpointHeader Header, Snapshot Snapshot) Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        (string signature, int format) = Packed.Read(RecordFile.ReadNext(file), from => (from.Text(""), from.Whole(0)));
        if (signature != Signature || format != Format)
        {
            throw new CheckpointException(
                $"{path}: This checkpoint has format {format}, and this version of CellSim reads format {Format}. "
                + "Update CellSim.");
        }

        CheckpointHeader header = Packed.Read(RecordFile.ReadNext(file), CheckpointHeader.Blank.Layout);
        byte[][] districts = [.. Enumerable.Range(0, header.Districts).Select(_ => RecordFile.ReadNext(file))];
        return (header, new Snapshot(header.Step, districts));
    }
}
