using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Input.Series.Derived;

/// <summary>Heat demand by degree days: even hot water, and space heating in proportion to the cold.</summary>
/// <param name="OutdoorC">The temperature on any steps; NaN where it is unknown.</param>
/// <param name="LimitC">The building is heated below this.</param>
/// <param name="Smoothing">The building feels the mean temperature of this much time, up to the end of the step.</param>
internal sealed record HeatModel(Func<TimeGrid, double[]> OutdoorC, double LimitC, Duration Smoothing)
{
    /// <summary>A file in UTC, or one that starts on 2 January, still has its year.</summary>
    private const double KnownShareOfYear = 0.98;

    /// <summary>
    /// The degree days in K·d of the first of these that the temperature covers: the calendar year in which the run
    /// starts, the twelve months from its start, or those up to its end. Null if it covers none.
    /// </summary>
    public double? DegreeDays(TimeGrid time)
    {
        LocalDate first = time.Start.InZone(time.Zone).Date, last = time.End.InZone(time.Zone).Date;
        foreach (LocalDate start in (LocalDate[])[new(first.Year, 1, 1), first, last.PlusYears(-1)])
        {
            TimeGrid year = YearFrom(start, time);
            double[] known = [.. ColdK(year).Where(double.IsFinite)];
            if (known.Length >= KnownShareOfYear * year.Count)
            {
                return known.Average() * (year.End - year.Start).TotalDays;
            }
        }

        return null;
    }

    /// <summary>One value per step, in kW.</summary>
    public double[] DemandKw(TimeGrid time, double annualKwh, double hotWaterShare, double degreeDays)
    {
        TimeGrid year = YearFrom(new LocalDate(time.Start.InZone(time.Zone).Year, 1, 1), time);
        double hotWaterKw = hotWaterShare * annualKwh / (year.End - year.Start).TotalHours;
        double kwPerK = hotWaterShare == 1 ? 0 : (1 - hotWaterShare) * annualKwh / (24 * degreeDays);
        return Array.ConvertAll(ColdK(time), coldK => hotWaterKw + (kwPerK * coldK));
    }

    private static TimeGrid YearFrom(LocalDate date, TimeGrid time)
    {
        Instant start = time.Zone.AtStartOfDay(date).ToInstant(), end = time.Zone.AtStartOfDay(date.PlusYears(1)).ToInstant();
        return new TimeGrid(start, time.Step, (int)((end - start) / time.Step), 1, time.Zone);
    }

    /// <summary>How far the felt temperature lies below the limit. Time before the steps counts as far as it is known.</summary>
    private double[] ColdK(TimeGrid time)
    {
        int earlier = Math.Max(0, time.StepsCovering(Smoothing) - 1), known = 0;
        double[] outdoorC = OutdoorC(new TimeGrid(time.StartOf(-earlier), time.Step, earlier + time.Count, 1, time.Zone));
        double[] coldK = new double[time.Count];
        double sumC = 0;
        void Count(double celsius, int sign) =>
            (sumC, known) = double.IsNaN(celsius) ? (sumC, known) : (sumC + (sign * celsius), known + sign);

        Array.ForEach(outdoorC[..earlier], celsius => Count(celsius, 1));
        for (int step = 0; step < coldK.Length; step++)
        {
            Count(outdoorC[earlier + step], 1);
            coldK[step] = double.IsNaN(outdoorC[earlier + step]) ? double.NaN : Math.Max(0, LimitC - (sumC / known));
            Count(outdoorC[step], -1);
        }

        return coldK;
    }
}
