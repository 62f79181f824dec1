using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CellSim.Core;

/// <summary>Loops with vector instructions. Each gives the same bits on every processor.</summary>
internal static class Vectors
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

    /// <summary>Always in four lanes, because the order of a sum decides its rounding.</summary>
    public static double Dot(ReadOnlySpan<double> weights, ReadOnlySpan<double> values)
    {
        Vector256<double> lanes = Vector256<double>.Zero;
        int index = 0;
        for (; index <= weights.Length - Vector256<double>.Count; index += Vector256<double>.Count)
        {
            lanes += Vector256.Create(weights[index..]) * Vector256.Create(values[index..]);
        }

        double sum = lanes[0] + lanes[1] + lanes[2] + lanes[3];
        for (; index < weights.Length; index++)
        {
            sum += weights[index] * values[index];
        }

        return sum;
    }

    /// <summary>How many values are smaller than a size, whatever their sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountSmaller(ReadOnlySpan<double> values, double size)
    {
        int index = 0, count = 0;
        for (; index <= values.Length - Vector256<double>.Count; index += Vector256<double>.Count)
        {
            Vector256<double> isSmaller =
                Vector256.LessThan(Vector256.Abs(Vector256.Create(values[index..])), Vector256.Create(size));
            count += BitOperations.PopCount(isSmaller.ExtractMostSignificantBits());
        }

        for (; index < values.Length; index++)
        {
            count += Math.Abs(values[index]) < size ? 1 : 0;
        }

        return count;
    }
}
