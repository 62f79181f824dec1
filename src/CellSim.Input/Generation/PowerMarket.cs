using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>
/// A year of a power system like Germany's in 2019, which all series of a seed share. Demand less wind and PV is the residual
/// load, and its place in the merit order sets the price and the marginal plant.
/// </summary>
internal sealed class PowerMarket
{
    private const double KwPerGw = 1e6;
    private const double WorkdayGw = 59.6;
    private const double PvTwh = 42;
    private const double MostWindGw = 48;

    /// <summary>In EUR/MWh. Plants bid low so as to run through the night, and make up for it by day.</summary>
    private const double NightDiscount = 4;

    private static readonly (double Gw, double EurPerMwh)[] Prices =
        [(-10, -130), (5, -55), (10, -14), (14, 3), (22, 26), (28, 32), (38, 38), (58, 55), (68, 72), (75, 105), (95, 200)];

    /// <summary>
    /// Renewables and nuclear, lignite, hard coal, combined cycle and gas turbines, each up to a residual load.
    /// </summary>
    private static readonly (double Gw, double GramsPerKwh)[] Plants =
        [(16, 0), (25, 1093), (34, 820), (50, 411), (double.PositiveInfinity, 619)];

    public PowerMarket(CalendarYear year, Weather weather, long seed)
    {
        var random = new SeededRandom(seed, "power market", "", year.Year);
        double[] pv = PvProfile.Generate(weather, new SeededRandom(seed, "power market", "roof"));
        Drift lows = new(random, memoryHours: 36), activity = new(random, memoryHours: 40);
        Drift fuels = new(random, memoryHours: 200), bids = new(random, memoryHours: 4);
        (ResidualLoadKw, EurPerMwh, GramsPerKwh) = (new double[year.Count], new double[year.Count], new double[year.Count]);
        double breeze = lows.Next(), weekend = year.IsWeekend[0] ? 1 : 0;
        for (int step = 0; step < year.Count; step++)
        {
            // A whole country follows its weather and its calendar with a lag of hours.
            breeze += 0.15 * (lows.Next() + (0.5 * (0.45 - weather.Sunshine[step])) - breeze);
            weekend += 0.1 * ((year.IsWeekend[step] ? 1 : 0) - weekend);
            double windGw = MostWindGw / (1 + Math.Exp(1.12 - (1.1 * breeze) - (0.55 * CalendarYear.Season(step, 20))));
            double demandGw = WorkdayGw * CalendarYear.AtHour(DemandByHour, year.ClockHour[step]) * (1 - (0.175 * weekend))
                * (1 + (0.007 * (11 - weather.TemperatureC[step])) + (0.03 * activity.Next()));
            double residualGw = demandGw - windGw - (PvTwh * pv[step]), bid = bids.Next();

            // Wind and PV are curtailed more and more as they near the demand.
            residualGw += 0.55 * Math.Max(0, 16 - residualGw);
            ResidualLoadKw[step] = KwPerGw * residualGw;
            EurPerMwh[step] = (PriceAt(residualGw + (2.5 * bid)) * Math.Exp(0.1 * fuels.Next())) + (2 * bid)
                - (NightDiscount * Math.Cos(Math.Tau * (year.ClockHour[step] - 2) / 24));
            GramsPerKwh[step] = Array.Find(Plants, plant => residualGw + (2.5 * bid) <= plant.Gw).GramsPerKwh;
        }
    }

    public double[] ResidualLoadKw { get; }

    /// <summary>The wholesale price.</summary>
    public double[] EurPerMwh { get; }

    /// <summary>The CO₂ of the marginal plant.</summary>
    public double[] GramsPerKwh { get; }

    private static ReadOnlySpan<double> DemandByHour =>
    [
        0.84, 0.80, 0.79, 0.79, 0.81, 0.86, 0.96, 1.05, 1.09, 1.11, 1.13, 1.15,
        1.14, 1.12, 1.09, 1.07, 1.07, 1.09, 1.10, 1.09, 1.05, 0.99, 0.94, 0.88,
    ];

    private static double PriceAt(double residualGw)
    {
        int above = 1 + Prices.Skip(1).SkipLast(1).Count(point => point.Gw < residualGw);
        ((double fromGw, double from), (double toGw, double to)) = (Prices[above - 1], Prices[above]);
        return double.Lerp(from, to, (residualGw - fromGw) / (toGw - fromGw));
    }
}
