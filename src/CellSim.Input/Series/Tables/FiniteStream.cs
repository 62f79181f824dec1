namespace CellSim.Input.Series.Tables;

/// <summary>A file's bytes for a library that, on a damaged file, would go on reading past the end or in circles.</summary>
internal sealed class FiniteStream(byte[] bytes) : MemoryStream(bytes, writable: false)
{
    private long _readsLeft = 10_000 + (10L * bytes.Length);

    public override int ReadByte() => _readsLeft-- > 0 ? base.ReadByte() : throw new EndOfStreamException();

    public override int Read(byte[] buffer, int offset, int count) =>
        _readsLeft-- > 0 ? base.Read(buffer, offset, count) : throw new EndOfStreamException();
}
