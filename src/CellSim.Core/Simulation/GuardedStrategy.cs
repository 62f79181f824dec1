using CellSim.Core.Flexibility;
using CellSim.Core.Strategies;

namespace CellSim.Core.Simulation;

/// <summary>An aggregator's strategy, whose answers are checked before anything acts on them.</summary>
/// <param name="rules">Gives the strategy.</param>
/// <param name="district">Null for the portfolio.</param>
/// <param name="providers">Their names.</param>
/// <param name="forecast">The requests expected after a step.</param>
internal sealed class GuardedStrategy(RunRules rules, string? district, IReadOnlyList<string> providers, RequestForecast forecast)
{
    private readonly IDispatchStrategy _strategy = rules.Strategy.Create(district);
    private readonly UserCode _code = new($"The strategy {rules.Strategy.Name}");
    private int _clamps;

    /// <summary>The request that led to the dispatch of the step at hand.</summary>
    public double RequestKw { get; set; }

    public void Split(int step, double dispatchKw, Offer[] offers, Offer total, Span<double> setPointsKw)
    {
        setPointsKw.Clear();
        if (dispatchKw == 0)
        {
            return;
        }

        var problem = new DispatchProblem(dispatchKw, offers, total)
        {
            District = district,
            Providers = providers,
            Step = step,
            Steps = rules.Time,
            RequestKw = RequestKw,
            StepHours = rules.Time.StepHours,
            ForecastKw = forecast.After(step),
        };
        try
        {
            _strategy.Split(problem, setPointsKw);
        }
        catch (Exception cause)
        {
            throw _code.Failure("failed", cause);
        }

        for (int index = 0; index < setPointsKw.Length; index++)
        {
            double wantedKw = double.IsFinite(setPointsKw[index]) ? setPointsKw[index] : throw new ArithmeticException(
                $"The strategy {rules.Strategy.Name} answered {setPointsKw[index]} for {providers[index]}.");
            setPointsKw[index] = offers[index].Limit(wantedKw);
            _clamps += Math.Abs(setPointsKw[index] - wantedKw) > Rounding.Kw ? 1 : 0;
        }
    }

    /// <summary>How many set points were cut to their offer since this was last asked.</summary>
    public int TakeClamps()
    {
        (int clamps, _clamps) = (_clamps, 0);
        return clamps;
    }

    /// <summary>Saves or restores what the strategy remembers, if it offers that. Returns whether the archive has it.</summary>
    public bool Persist(Archive archive) => _strategy is IStatefulStrategy stateful
        ? _code.Persist(archive, "strategy", stateful.SaveState, stateful.RestoreState)
        : _code.Persist(archive, "strategy", null, null);
}
