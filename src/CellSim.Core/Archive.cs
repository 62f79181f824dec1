using System.Runtime.InteropServices;

namespace CellSim.Core;

/// <summary>
/// Writes values to a checkpoint or message, or reads them back. Each method takes the value to write and returns the value
/// to keep, so one method per type states its layout for both directions.
/// </summary>
/// <remarks>Checkpoints rest on these layouts. Changing one needs a new checkpoint format, and a way to read the old.</remarks>
internal abstract class Archive
{
    public abstract bool IsReading { get; }

    public abstract double Number(double value);

    public abstract int Whole(int value);

    public abstract bool Flag(bool value);

    public abstract string Text(string value);

    public abstract byte[] Bytes(byte[] value);

    /// <summary>In place; the length must be the one that was written.</summary>
    public abstract void Numbers(Span<double> values);

    /// <summary>How many items follow, each at least a byte long.</summary>
    public abstract int Count(int count);

    /// <summary>A struct whose fields are all doubles, in their declared order.</summary>
    public T Doubles<T>(T value)
        where T : unmanaged
    {
        Doubles(new Span<T>(ref value));
        return value;
    }

    public void Doubles<T>(Span<T> values)
        where T : unmanaged => Numbers(MemoryMarshal.Cast<T, double>(values));

    /// <summary>An array of such structs, of any length.</summary>
    public T[] DoublesArray<T>(T[] values)
        where T : unmanaged
    {
        int count = Count(values.Length);
        values = IsReading ? new T[count] : values;
        Doubles(values.AsSpan());
        return values;
    }

    /// <param name="items">What to write.</param>
    /// <param name="blank">Stands in for each item while reading.</param>
    /// <param name="layout">An item's layout.</param>
    public T[] List<T>(IReadOnlyList<T> items, T blank, Func<Archive, T, T> layout)
    {
        var kept = new T[Count(items.Count)];
        for (int index = 0; index < kept.Length; index++)
        {
            kept[index] = layout(this, IsReading ? blank : items[index]);
        }

        return kept;
    }

    public T? Optional<T>(T? item, T blank, Func<Archive, T, T> layout)
        where T : class => Flag(item is not null) ? layout(this, IsReading ? blank : item ?? blank) : null;
}
