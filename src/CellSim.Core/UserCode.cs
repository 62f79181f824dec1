namespace CellSim.Core;

/// <summary>Calls a strategy or charge management that a user may have written, so that its failures name it.</summary>
/// <param name="title">As a sentence about it begins, such as "The strategy merit-order".</param>
internal sealed class UserCode(string title)
{
    /// <param name="predicate">What went wrong, to follow the title.</param>
    /// <param name="cause">What it threw.</param>
    public InvalidOperationException Failure(string predicate, Exception cause) =>
        new($"{title} {predicate}: {cause.Message}", cause);

    /// <summary>Saves or restores what it remembers. Returns whether the archive has that.</summary>
    /// <param name="archive">Gets a group of this name.</param>
    /// <param name="name">Of the group.</param>
    /// <param name="save">Null if it keeps no state.</param>
    /// <param name="restore">Likewise.</param>
    public bool Persist(Archive archive, string name, Func<byte[]?>? save, Action<ReadOnlySpan<byte>>? restore)
    {
        using Archive.Scope group = archive.Group(name);
        byte[]? state = null;
        if (!archive.IsReading)
        {
            Call("could not save its state", () => state = save?.Invoke());
        }

        if (!archive.Flag("exists", state is not null))
        {
            return false;
        }

        byte[] stored = archive.Bytes("state", state ?? []);
        if (archive.IsReading)
        {
            const string NoLonger = "The checkpoint holds a state for it, but it no longer keeps one.";
            Call("could not restore its state", () => (restore ?? throw new NotSupportedException(NoLonger))(stored));
        }

        return true;
    }

    private void Call(string failure, Action call)
    {
        try
        {
            call();
        }
        catch (Exception cause)
        {
            throw Failure(failure, cause);
        }
    }
}
