using System.Runtime.InteropServices;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Input.Series;

/// <summary>Means over equal intervals that follow each other without a gap.</summary>
internal sealed record RegularSeries(Instant Start, Duration Interval, double[] Values)
{
    public Instant End => Start + (Interval * Values.Length);

    /// <summary>The mean over each step, which conserves energy. The series must cover the steps.</summary>
    public double[] Onto(TimeGrid time)
    {
        long interval = Interval.BclCompatibleTicks, step = time.Step.BclCompatibleTicks;
        long from = (time.Start - Start).BclCompatibleTicks;
        double[] means = new double[time.Count];
        if (interval == step && from % step == 0)
        {
            Values.AsSpan((int)(from / step), means.Length).CopyTo(means);

            // The sums below never give −0 either.
            MemoryMarshal.Cast<double, long>(means.AsSpan()).Replace(BitConverter.DoubleToInt64Bits(-0.0), 0);
            return means;
        }

        for (int index = 0; index < means.Length; index++, from += step)
        {
            for (long source = from / interval; source * interval < from + step; source++)
            {
                long overlap = Math.Min(from + step, (source + 1) * interval) - Math.Max(from, source * interval);
                means[index] += Values[source] * ((double)overlap / step);
            }
        }

        return means;
    }
}
