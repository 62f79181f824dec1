using CellSim.Core.Flexibility;
using CellSim.Core.Time;

namespace CellSim.Core.Strategies;

/// <summary>What a strategy is asked: share this power among these offers.</summary>
public sealed class DispatchProblem
{
    /// <summary>Makes a problem from its offers, for example to test a strategy.</summary>
    /// <param name="dispatchKw">See <see cref="DispatchKw"/>.</param>
    /// <param name="offers">At least one, all with the same number of steps.</param>
    /// <exception cref="ArgumentException">The offers break these rules.</exception>
    public DispatchProblem(double dispatchKw, IReadOnlyList<Offer> offers)
        : this(dispatchKw, offers, Offer.SumOf(offers))
    {
    }

    internal DispatchProblem(double dispatchKw, IReadOnlyList<Offer> offers, Offer total) =>
        (DispatchKw, Offers, Total) = (dispatchKw, offers, total);

    /// <summary>Positive for up, negative for down. In a run it is never zero, and lies inside <see cref="Total"/>.</summary>
    public double DispatchKw { get; }

    /// <summary>The providers' offers, in the scenario's order.</summary>
    public IReadOnlyList<Offer> Offers { get; }

    /// <summary>The sum of the offers.</summary>
    public Offer Total { get; }

    /// <summary>The district that asks, or null for the portfolio.</summary>
    public string? District { get; init; }

    /// <summary>The providers' names, in the order of their offers.</summary>
    public IReadOnlyList<string> Providers { get; init; } = [];

    /// <summary>The index of the step, from 0.</summary>
    public int Step { get; init; }

    /// <summary>When the step starts, with the offset of the scenario's zone.</summary>
    public DateTimeOffset Time
    {
        get => Steps?.LocalStartOf(Step) ?? field;
        init;
    }

    /// <summary>
    /// What the whole portfolio was asked for, before rebound and offers made a dispatch of it. A district's own events are added
    /// for that district.
    /// </summary>
    public double RequestKw { get; init; }

    /// <summary>The length of a step.</summary>
    public double StepHours { get; init; } = 0.25;

    /// <summary>
    /// The requests expected in the steps after this one, to the end of the horizon. A district gets its households' share.
    /// </summary>
    public IReadOnlyList<double> ForecastKw { get; init; } = [];

    /// <summary>Gives <see cref="Time"/> only to a strategy that reads it.</summary>
    internal TimeGrid? Steps { get; init; }
}
