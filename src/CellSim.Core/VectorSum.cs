using System.Numerics;
using System.Runtime.CompilerServices;

namespace CellSim.Core;

/// <summary>Element-wise addition with vector instructions. It gives the same bits as a plain loop.</summary>
internal static class VectorSum
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> sum, ReadOnlySpan<double> added)
    {
        int index = 0;
        for (; index <= sum.Length - Vector<double>.Count; index += Vector<double>.Count)
        {
            (new Vector<double>(sum[index..]) + new Vector<double>(added[index..])).CopyTo(sum[index..]);
        }

        for (; index < sum.Length; index++)
        {
            sum[index] += added[index];
        }
    }
}
