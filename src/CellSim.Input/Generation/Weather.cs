using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>A year of central German weather, which all generated PV and heat profiles of a seed share.</summary>
internal sealed class Weather
{
    private const double MeanC = 10.7;
    private const double SeasonK = 8.4;
    private const double AnomalyK = 3.3;

    public Weather(CalendarYear year, long seed)
    {
        var random = new SeededRandom(seed, "weather", "", year.Year);
        var airMass = new Drift(random, memoryHours: 90);
        var fronts = new Drift(random, memoryHours: 26);
        var clouds = new Drift(random, memoryHours: 3);
        TemperatureC = new double[year.Count];
        Sunshine = new double[year.Count];
        double anomaly = airMass.Next(), recentSunshine = 0.4;
        for (int step = 0; step < year.Count; step++)
        {
            double brightness = (2.0 * fronts.Next()) + (1.1 * clouds.Next()) + (0.7 * CalendarYear.Season(step, 150));
            Sunshine[step] = 1 / (1 + Math.Exp(0.45 - brightness));

            // Air and ground lag behind by hours. Clear days swing more than overcast ones.
            anomaly += 0.08 * (airMass.Next() - anomaly);
            recentSunshine += 0.04 * (Sunshine[step] - recentSunshine);
            double swingK = (3.2 + (1.4 * CalendarYear.Season(step, 180))) * (0.55 + recentSunshine);
            double daytime = Math.Cos(Math.Tau * (CalendarYear.StandardHour(step) - 14.7) / 24);
            TemperatureC[step] =
                MeanC + (SeasonK * CalendarYear.Season(step, 201)) + (AnomalyK * anomaly) + (swingK * daytime);
        }
    }

    public double[] TemperatureC { get; }

    /// <summary>The share of each step in which the sun is not behind clouds.</summary>
    public double[] Sunshine { get; }
}
