using CellSim.Core.Time;
using CellSim.Input.Sun;
using NodaTime;

namespace CellSim.Input.Series.Derived;

/// <summary>Weather on a run's steps: irradiance on the horizontal in W/m², and air temperature in °C.</summary>
/// <param name="Global">Beam and diffuse light together.</param>
/// <param name="Diffuse">Null to estimate it.</param>
/// <param name="AirC">Null to keep the cells at their rated 25 °C.</param>
/// <param name="Interval">What the file's values are means over.</param>
internal sealed record SolarWeather(double[] Global, double[]? Diffuse, double[]? AirC, Duration Interval)
{
    /// <summary>
    /// An instant at which one of those intervals starts. Without it, and above an hour, they count from midnight.
    /// </summary>
    public Instant? Beat { get; init; }
}

/// <summary>PV output from irradiance: the beam by geometry, an even sky, light from the ground, and warm cells.</summary>
internal sealed record PvModel(Site Site, Plane Roof, double PeakKw, double Losses)
{
    private const double SolarConstant = 1361;
    private const double RatedIrradiance = 1000;
    private const double RatedCellC = 25;
    private const double Albedo = 0.2;
    private const double WarmingKPerIrradiance = 25.0 / 800;
    private const double LossPerK = 0.004;

    /// <summary>
    /// Under about 3°, dividing by the sun's height would blow small errors up, so all light counts as diffuse.
    /// </summary>
    private const double LowestSun = 0.05;

    /// <summary>
    /// True if a part of the diffuse light comes from around the sun (Hay and Davies, 1980). An even sky gives a wall that faces
    /// the sun too little.
    /// </summary>
    public bool HasCircumsolarLight { get; init; }

    /// <summary>One value per step, in kW; NaN where the weather is.</summary>
    public double[] OutputKw(SolarWeather weather, TimeGrid time)
    {
        double[] power = new double[time.Count];
        for (int step = 0; step < power.Length; step++)
        {
            double global = Math.Max(0, weather.Global[step]);
            if (global == 0)
            {
                continue;
            }

            double height = MeanHeight(weather, time, step);
            double diffuse = weather.Diffuse?[step] ?? global * DiffuseShare(global / (SolarConstant * height));
            double beam = height < LowestSun ? 0 : Math.Clamp((global - Math.Max(0, diffuse)) / height, 0, SolarConstant);
            beam += HasCircumsolarLight && beam > 0 ? Math.Max(0, (global / height) - beam) * (beam / SolarConstant) : 0;
            double onRoof = (beam * Mean(time.StartOf(step), time.Step, Roof.Facing))
                + ((global - (beam * height)) * Roof.SkyShare)
                + (global * Albedo * (1 - Roof.SkyShare));
            double cellC = weather.AirC?[step] + (WarmingKPerIrradiance * onRoof) ?? RatedCellC;
            power[step] = PeakKw * (1 - Losses) * (onRoof / RatedIrradiance) * Math.Max(0, 1 - (LossPerK * (cellC - RatedCellC)));
        }

        return power;
    }

    /// <summary>The share of all light that comes while the sun is down, which betrays a wrong zone or site.</summary>
    public double ShareAtNight(SolarWeather weather, TimeGrid time)
    {
        int[] lit = [.. Enumerable.Range(0, time.Count).Where(step => weather.Global[step] > 0)];
        return lit.Length == 0 ? 0
            : lit.Where(step => MeanHeight(weather, time, step) == 0).Sum(step => weather.Global[step])
                / lit.Sum(step => weather.Global[step]);
    }

    /// <summary>The correlation of Erbs, Klein and Duffie (1982).</summary>
    /// <param name="clearness">Irradiance on the ground over that above the air.</param>
    private static double DiffuseShare(double clearness) => clearness switch
    {
        <= 0.22 => 1 - (0.09 * clearness),
        <= 0.8 => 0.9511 + (clearness * (-0.1604 + (clearness * (4.388 + (clearness * (-16.638 + (clearness * 12.336))))))),
        _ => 0.165,
    };

    /// <summary>
    /// The sine of the sun's height, over the file's interval if that is longer than the step. A step that lies across two
    /// intervals has its light from both, and so its height too.
    /// </summary>
    private double MeanHeight(SolarWeather weather, TimeGrid time, int step)
    {
        double Over(Instant from, Duration length) => Mean(from, length, sun => Math.Max(0, sun.Up));
        Instant start = time.StartOf(step);
        if (weather.Interval <= time.Step)
        {
            return Over(start, time.Step);
        }

        long interval = weather.Interval.BclCompatibleTicks;
        long sinceBeat = weather is { Beat: { } beat, Interval.TotalHours: <= 1 }
            ? (start - beat).BclCompatibleTicks
            : start.InZone(time.Zone).TickOfDay;
        Instant first = start - Duration.FromTicks(((sinceBeat % interval) + interval) % interval);
        Instant next = first + weather.Interval;
        double shareInNext = (start + time.Step - next) / time.Step;
        return shareInNext <= 0
            ? Over(first, weather.Interval)
            : double.Lerp(Over(first, weather.Interval), Over(next, weather.Interval), shareInNext);
    }

    private double Mean(Instant start, Duration length, Func<SunDirection, double> of)
    {
        int samples = (int)Math.Clamp(Math.Ceiling(length.TotalMinutes / 5), 1, 48);
        double sum = 0;
        for (int sample = 0; sample < samples; sample++)
        {
            sum += of(SunDirection.At(start + (length * ((sample + 0.5) / samples)), Site.Latitude, Site.Longitude));
        }

        return sum / samples;
    }
}
