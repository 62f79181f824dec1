using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Assessment;

/// <summary>
/// A local day's largest request with its neighbours of the same sign, from an hour before its start to an hour after
/// (Maitanova 2024b, section 3.6). A horizon of under two hours shortens both sides.
/// </summary>
internal sealed record DailyRequest(LocalDate Day, int FirstStep, int Steps, double PeakKw, double EnergyKwh)
{
    public int EndStep => FirstStep + Steps;

    /// <summary>Of equal peaks, the first counts. A day without a request has none.</summary>
    public static IReadOnlyList<DailyRequest> AllOf(double[] requestKw, TimeGrid time)
    {
        int hour = time.StepsCovering(Duration.FromHours(1));
        int before = Math.Min(hour, time.HorizonSteps / 2), after = Math.Min(hour, time.HorizonSteps - before);
        return [.. Enumerable.Range(0, time.Count)
            .Where(step => Math.Abs(requestKw[step]) > 0)
            .GroupBy(step => time.StartOf(step).InZone(time.Zone).Date)
            .Select(day => Around(day.Key, day.MaxBy(step => Math.Abs(requestKw[step]))))];

        DailyRequest Around(LocalDate day, int peak)
        {
            int Reach(int direction, int most) => Enumerable.Range(1, most)
                .Select(distance => requestKw.ElementAtOrDefault(peak + (direction * distance)))
                .TakeWhile(kw => kw * Math.Sign(requestKw[peak]) > 0)
                .Count();
            int first = peak - Reach(-1, before), end = peak + 1 + Reach(1, after - 1);
            return new DailyRequest(day, first, end - first, requestKw[peak], time.StepHours * requestKw[first..end].Sum());
        }
    }
}
