namespace CellSim.Core.Planning.Reliability;

/// <summary>
/// Runs a heat system through failures that it learns of only as they happen. It steers the storage toward a target within
/// the plan's margins. The demand comes first: for that the pump may go up to the grid's plain limits, and the storage empties.
/// </summary>
/// <param name="system">What is run.</param>
/// <param name="capacityKwh">The storage's size.</param>
/// <param name="targetKwh">Its energy at the start of each step, and at the end of the last.</param>
/// <param name="planned">The limits with the plan's margins.</param>
/// <param name="plain">The limits without.</param>
internal sealed class HeatOperator(
    HeatSystem system, double capacityKwh, double[] targetKwh, HeatBand[] planned, HeatBand[] plain)
{
    private readonly double[] _keep = [.. Enumerable.Range(0, system.Time.Count)
        .Select(step => Math.Pow(1 - system.Storage.LossPerHour[step], system.Time.StepHours))];

    /// <param name="states">A lead-in and then the period; the period repeats back in time. Only the period is counted.</param>
    public PeriodOutcome Run(ReadOnlySpan<Down> states)
    {
        (int count, double hours, double efficiency) = (system.Time.Count, system.Time.StepHours, system.Storage.Efficiency);
        int step = (count - (states.Length % count)) % count;
        (double storedKwh, double unsuppliedKwh, double cost) = (targetKwh[step], 0, 0);
        for (int at = 0; at < states.Length; at++, step = (step + 1) % count)
        {
            storedKwh *= _keep[step];
            bool hasStorage = (states[at] & Down.Storage) == 0, hasPump = (states[at] & Down.Supply) == 0;
            double feedKw = system.FeedKw(step);
            double mostInKw = hasStorage ? Math.Max(0, capacityKwh - storedKwh) / efficiency / hours : 0;
            double mostOutKw = hasStorage ? Math.Min(system.Storage.MostOutKw, storedKwh * efficiency / hours) : 0;
            double lackKw = (targetKwh[step + 1] - storedKwh) / hours;
            double wantedKw = feedKw + Math.Clamp(lackKw > 0 ? lackKw / efficiency : lackKw * efficiency, -mostOutKw, mostInKw);
            double mostKw = Math.Max(planned[step].MostKw, Math.Min(feedKw, plain[step].MostKw));
            double heatKw = hasPump ? Math.Clamp(wantedKw, 0, mostKw) : 0;
            double outKw = Math.Clamp(feedKw - heatKw, 0, mostOutKw);
            storedKwh = Math.Max(0, storedKwh + (hours * ((Math.Max(0, heatKw - feedKw) * efficiency) - (outKw / efficiency))));
            if (at >= states.Length - count)
            {
                double shortKw = feedKw - heatKw - outKw;
                unsuppliedKwh += shortKw > 1e-6 ? hours * shortKw * system.NetworkEfficiency : 0;
                cost += hours * system.HeatPump.PowerKw(step, heatKw) * system.ElectricityPrice[step];
            }
        }

        return new PeriodOutcome(unsuppliedKwh, cost);
    }
}
