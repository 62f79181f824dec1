using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;

namespace CellSim.Core.Strategies;

/// <summary>An aggregator's strategy, whose answers are checked before anything acts on them.</summary>
/// <param name="rules">Gives the strategy.</param>
/// <param name="district">Null for the portfolio.</param>
/// <param name="providers">Their names.</param>
/// <param name="forecast">The requests expected after a step.</param>
internal sealed class GuardedStrategy(RunRules rules, string? district, IReadOnlyList<string> providers, RequestForecast forecast)
{
    /// <summary>A set point may miss its offer by this much rounding without being counted.</summary>
    private const double RoundingKw = 1e-6;

    private readonly IDispatchStrategy _strategy = rules.Strategy.Create();
    private int _clamps;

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
            StepHours = rules.Time.StepHours,
            ForecastKw = forecast.After(step),
        };
        try
        {
            _strategy.Split(problem, setPointsKw);
        }
        catch (Exception cause)
        {
            throw new InvalidOperationException($"The strategy {rules.Strategy.Name} failed: {cause.Message}", cause);
        }

        for (int index = 0; index < setPointsKw.Length; index++)
        {
            double wantedKw = double.IsFinite(setPointsKw[index]) ? setPointsKw[index] : throw new ArithmeticException(
                $"The strategy {rules.Strategy.Name} answered {setPointsKw[index]} for {providers[index]}.");
            setPointsKw[index] = offers[index].Limit(wantedKw);
            _clamps += Math.Abs(setPointsKw[index] - wantedKw) > RoundingKw ? 1 : 0;
        }
    }

    /// <summary>How many set points were cut to their offer since this was last asked.</summary>
    public int TakeClamps()
    {
        (int clamps, _clamps) = (_clamps, 0);
        return clamps;
    }
}
