using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Reserves;

/// <summary>
/// The electric power and energy with which a home would balance its own PV (Maitanova 2024b, section 3.4). Steps with
/// no value are left out of every statistic.
/// </summary>
internal sealed record LocalNeeds(double PowerKw, Profile EnergyKwh)
{
    public static LocalNeeds Of(Profile pvKw, ReserveSettings settings, TimeGrid time)
    {
        double[] outputKw = [.. Enumerable.Range(0, time.Count).Select(step => pvKw[step])];
        int day = time.StepsCovering(Duration.FromDays(1));
        double[] errorKw = ForecastErrors(
            outputKw, [.. outputKw.Select((_, step) => settings.Irradiance?[step] ?? Earlier(outputKw, step, day))]);
        double[] energyKwh = [.. errorKw.Select((_, step) => time.StepHours * Enumerable.Range(1, settings.Days)
            .Select(days => Earlier(errorKw, step, days * day))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Average())];
        return new LocalNeeds(RampKw(outputKw, settings), new Profile(energyKwh));
    }

    /// <summary>Both needs grow in proportion to the PV.</summary>
    public LocalNeeds Times(double factor) => new(factor * PowerKw, EnergyKwh with { Scale = factor * EnergyKwh.Scale });

    private static double Earlier(double[] values, int step, int steps) => step < steps ? double.NaN : values[step - steps];

    /// <summary>The larger of the two quantiles without their sign, each interpolated between the sorted ramps.</summary>
    private static double RampKw(double[] outputKw, ReserveSettings settings)
    {
        double[] rampsKw = [.. outputKw.Zip(outputKw.Skip(1))
            .Where(pair => settings.Ramps == RampSteps.All || pair.First > 0 || pair.Second > 0)
            .Select(pair => pair.Second - pair.First)
            .Where(double.IsFinite)
            .DefaultIfEmpty()];
        Array.Sort(rampsKw);
        double tail = (1 - settings.RampShare) / 2;
        return Math.Max(Math.Abs(Quantile(tail)), Math.Abs(Quantile(1 - tail)));

        double Quantile(double share)
        {
            double rank = share * (rampsKw.Length - 1);
            return double.Lerp(rampsKw[(int)rank], rampsKw[(int)Math.Ceiling(rank)], rank % 1);
        }
    }

    /// <summary>Of a least-squares line over the whole period. It forecasts nothing below zero or in the dark.</summary>
    private static double[] ForecastErrors(double[] outputKw, double[] predictor)
    {
        (double X, double Y)[] known =
            [.. predictor.Zip(outputKw).Where(pair => double.IsFinite(pair.First + pair.Second)).DefaultIfEmpty()];
        (double meanX, double meanY) = (known.Average(pair => pair.X), known.Average(pair => pair.Y));
        double spread = known.Sum(pair => (pair.X - meanX) * (pair.X - meanX));
        double slope = spread == 0 ? 0 : known.Sum(pair => (pair.X - meanX) * (pair.Y - meanY)) / spread;
        return [.. predictor.Zip(outputKw, (x, y) => Math.Abs((x <= 0 ? 0 : Math.Max(0, meanY + (slope * (x - meanX)))) - y))];
    }
}
