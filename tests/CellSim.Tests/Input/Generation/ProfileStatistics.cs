namespace CellSim.Tests.Input.Generation;

/// <summary>Figures of a year in quarter hours, from 1 January 00:00 without summer time.</summary>
internal static class ProfileStatistics
{
    public static double AnnualKwh(double[] year) => year.Sum() / 4;

    public static double Spread(double[] year)
    {
        double mean = year.Average();
        return Math.Sqrt(year.Average(value => (value - mean) * (value - mean)));
    }

    public static double Quantile(IEnumerable<double> year, double share)
    {
        double[] sorted = [.. year.Order()];
        return sorted[(int)(share * (sorted.Length - 1))];
    }

    public static double Autocorrelation(double[] year, int steps)
    {
        double mean = year.Average();
        return year.Zip(year.Skip(steps), (first, second) => (first - mean) * (second - mean)).Sum()
            / year.Sum(value => (value - mean) * (value - mean));
    }

    /// <summary>The mean from December to February.</summary>
    public static double Winter(double[] year) => year.Where((_, step) => step / 96 is < 59 or >= 334).Average();

    /// <summary>The mean from June to August.</summary>
    public static double Summer(double[] year) => year.Where((_, step) => step / 96 is >= 151 and < 243).Average();

    /// <summary>The mean between two hours of the day.</summary>
    public static double Hours(double[] year, int from, int to) =>
        year.Where((_, step) => step % 96 >= 4 * from && step % 96 < 4 * to).Average();
}
