namespace CellSim.Core.Planning.Days;

/// <summary>A real day that stands for others.</summary>
/// <param name="Index">Counted from the first day of the period.</param>
/// <param name="Weight">How many days it stands for, itself included.</param>
/// <param name="IsPeak">Kept for its peak, and not chosen by the clustering.</param>
internal sealed record RepresentativeDay(int Index, int Weight, bool IsPeak = false);

/// <summary>How a series rebuilt from representative days differs from the real one. Null where that is all zero.</summary>
/// <param name="Series">Its name.</param>
/// <param name="Mean">The error of the mean, over the mean magnitude.</param>
/// <param name="Peak">The error of the largest magnitude, over it.</param>
/// <param name="Rms">The root mean square error of the steps, over the largest magnitude.</param>
internal sealed record SeriesError(string Series, double? Mean, double? Peak, double? Rms);

/// <summary>A few days that stand for a period, by falling demand, and what is lost by that.</summary>
internal sealed record RepresentativeDays(IReadOnlyList<RepresentativeDay> Days, IReadOnlyList<SeriesError> Errors)
{
    /// <param name="series">All count alike, each scaled to its range. Steps after the last whole day are left out.</param>
    /// <param name="demand">Orders the days, and decides which is the peak day.</param>
    /// <param name="stepsPerDay">The length of a day.</param>
    /// <param name="count">Of clusters.</param>
    /// <param name="keepPeakDay">Adds the day of the highest demand, which then stands only for itself.</param>
    /// <param name="cancellation">Stops the clustering.</param>
    public static RepresentativeDays Choose(
        IReadOnlyList<(string Name, double[] Values)> series,
        double[] demand,
        int stepsPerDay,
        int count,
        bool keepPeakDay,
        CancellationToken cancellation)
    {
        int[] all = [.. Enumerable.Range(0, demand.Length / stepsPerDay)];
        double[] dailyDemand = Array.ConvertAll(all, day => Of(demand, day).Sum());
        int peak = keepPeakDay ? all.MaxBy(day => dailyDemand[day]) : -1;
        int[] clustered = [.. all.Where(day => day != peak)];
        double[][] scaled = [.. series.Select(each => ScaledToRange(each.Values))];
        int[] medoids = KMedoids.Assign(
            Array.ConvertAll(clustered, day => scaled.SelectMany(values => Of(values, day)).ToArray()), count, cancellation);
        int[] standIn = [.. all];
        foreach ((int day, int medoid) in clustered.Zip(medoids))
        {
            standIn[day] = clustered[medoid];
        }

        return new RepresentativeDays(
            [.. standIn.CountBy(day => day)
                .Select(cluster => new RepresentativeDay(cluster.Key, cluster.Value, cluster.Key == peak))
                .OrderByDescending(day => dailyDemand[day.Index])
                .ThenBy(day => day.Index)],
            [.. series.Select(each => ErrorOf(
                each.Name, each.Values[..(all.Length * stepsPerDay)], [.. standIn.SelectMany(day => Of(each.Values, day))]))]);

        ArraySegment<double> Of(double[] values, int day) => new(values, day * stepsPerDay, stepsPerDay);
    }

    private static double[] ScaledToRange(double[] values)
    {
        double min = values.Min(), range = values.Max() - min;
        return Array.ConvertAll(values, value => range == 0 ? 0 : (value - min) / range);
    }

    private static SeriesError ErrorOf(string name, double[] real, double[] rebuilt)
    {
        double peak = real.Max(Math.Abs);
        return peak == 0 ? new SeriesError(name, null, null, null) : new SeriesError(
            name,
            (rebuilt.Average() - real.Average()) / real.Average(Math.Abs),
            (rebuilt.Max(Math.Abs) - peak) / peak,
            Math.Sqrt(real.Zip(rebuilt, (first, second) => (first - second) * (first - second)).Average()) / peak);
    }
}
