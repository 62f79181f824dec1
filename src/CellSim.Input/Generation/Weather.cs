using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>A year of central German weather, which all generated PV and heat profiles of a seed share.</summary>
internal sealed class Weather
{
    private const double MeanC = 11;
    private const double SeasonK = 8.3;
    private const double AnomalyK = 3.3;

    private static readonly (double Spring, double Midsummer, double Summer, double Daytime)[] Cycles =
        CalendarYear.ByStep(step => (
            CalendarYear.Season(step, 115),
            CalendarYear.Season(step, 180),
            CalendarYear.Season(step, 201),
            Math.Cos(Math.Tau * (CalendarYear.StandardHour(step) - 14.7) / 24)));

    public Weather(CalendarYear year, long seed)
    {
        var random = new SeededRandom(seed, "weather", "", year.Year);
        var airMass = new Drift(random, memoryHours: 90);
        var fronts = new Drift(random, memoryHours: 16);
        var clouds = new Drift(random, memoryHours: 3);
        TemperatureC = new double[year.Count];
        Sunshine = new double[year.Count];
        double anomaly = airMass.Next(), recentSunshine = 0.4;
        for (int step = 0; step < year.Count; step++)
        {
            (double spring, double midsummer, double summer, double daytime) = Cycles[step];
            double brightness = (2.8 * fronts.Next()) + (1.6 * clouds.Next()) + (0.7 * spring);
            Sunshine[step] = 1 / (1 + Math.Exp(0.2 - brightness));

            // Air and ground lag behind by hours. Clear days swing more than overcast ones.
            anomaly += 0.08 * (airMass.Next() - anomaly);
            recentSunshine += 0.04 * (Sunshine[step] - recentSunshine);
            double swingK = (3.2 + (1.4 * midsummer)) * (0.55 + recentSunshine);

            // The long tail lies on the hot side in summer, and on the cold side in winter.
            double skewed = anomaly + (0.12 * (0.3 + summer) * ((anomaly * anomaly) - 1));
            TemperatureC[step] = MeanC + (SeasonK * summer) + (AnomalyK * skewed) + (swingK * daytime);
        }
    }

    public double[] TemperatureC { get; }

    /// <summary>The share of each step in which the sun is not behind clouds.</summary>
    public double[] Sunshine { get; }
}
