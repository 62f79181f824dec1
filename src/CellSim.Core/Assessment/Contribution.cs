using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Assessment;

/// <summary>A technology's part in the largest power of all, in one direction.</summary>
/// <param name="MeanKw">Its own mean.</param>
/// <param name="Share">The mean of its shares, over the steps in which anything is offered (Maitanova 2024b, fig. 6).</param>
/// <param name="ShareOfMean">Its mean over that of all.</param>
internal readonly record struct ContributedPart(double MeanKw, double? Share, double? ShareOfMean)
{
    public static ContributedPart Of(double[] ownKw, double[] allKw, IEnumerable<int> steps) => new(
        steps.Average(step => ownKw[step]),
        steps.Average(step => allKw[step] == 0 ? (double?)null : ownKw[step] / allKw[step]),
        steps.Sum(step => allKw[step]) is not 0 and var sumKw ? steps.Sum(step => ownKw[step]) / sumKw : null);
}

/// <summary>What a technology adds to all, in the week from a local Monday or, without one, over the whole period.</summary>
internal sealed record Contribution(string Technology, LocalDate? Week, ContributedPart Up, ContributedPart Down)
{
    public static IReadOnlyList<Contribution> Of(IEnumerable<(string Kind, UpAndDown Kw)> kinds, UpAndDown allKw, TimeGrid time)
    {
        IEnumerable<int> steps = Enumerable.Range(0, time.Count);
        (LocalDate? Week, IEnumerable<int> Steps)[] periods = [(null, steps), .. steps
            .GroupBy(step => time.StartOf(step).InZone(time.Zone).Date.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday)))
            .Select(week => ((LocalDate?)week.Key, week.AsEnumerable()))];
        return [..
            from kind in kinds
            from period in periods
            select new Contribution(
                kind.Kind,
                period.Week,
                ContributedPart.Of(kind.Kw.Up, allKw.Up, period.Steps),
                ContributedPart.Of(kind.Kw.Down, allKw.Down, period.Steps))];
    }
}
