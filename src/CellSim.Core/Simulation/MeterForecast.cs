using CellSim.Core.Stresses;
using CellSim.Core.Time;

namespace CellSim.Core.Simulation;

/// <summary>How far a home's load and PV differ from the forecast that it planned on.</summary>
internal sealed class MeterForecast(HouseholdSpec home, RunRules rules)
{
    private readonly Profile? _loadKw = home.LoadKw;
    private readonly Profile? _pvKw = home.AnyPvKw;
    private readonly (Profile? LoadKw, Profile? PvKw)? _given = home.Forecast;
    private readonly ForecastError _load = new(rules.Stress.Forecast.Load, home.FullName, "load", rules);
    private readonly ForecastError _pv = new(rules.Stress.Forecast.Pv, home.FullName, "pv", rules);

    /// <summary>Null if the forecasts are exact.</summary>
    public static MeterForecast? For(HouseholdSpec home, RunRules rules) =>
        rules.Stress.Forecast.AffectsMeter ? new MeterForecast(home, rules) : null;

    /// <summary>For a step, the load minus the PV that is no device, as the home forecasts them.</summary>
    public static Func<int, double> FixedKwOf(HouseholdSpec home, RunRules rules)
    {
        (Profile? loadKw, Profile? pvKw, MeterForecast? forecast) = (home.LoadKw, home.PvKw, For(home, rules));
        return step => (loadKw?[step] ?? 0) - (pvKw?[step] ?? 0) - (forecast?.DeviationKw(step) ?? 0);
    }

    /// <summary>True minus forecast net draw.</summary>
    public double DeviationKw(int step) =>
        Missed(_loadKw, _given?.LoadKw, _load, step) - Missed(_pvKw, _given?.PvKw, _pv, step);

    private static double Missed(Profile? trueKw, Profile? givenKw, in ForecastError error, int step)
    {
        double kw = trueKw?[step] ?? 0, scenarioKw = givenKw?[step] ?? kw;
        return kw - scenarioKw + (scenarioKw == 0 ? 0 : scenarioKw * (1 - error.FactorAt(step)));
    }
}
