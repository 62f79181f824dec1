using CellSim.Core.Devices;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Simulation;
using CellSim.Core.Time;

namespace CellSim.Core.Stresses;

/// <summary>Puts a run under a stress. The stresses that change its series are applied here, and the faults as it runs.</summary>
internal static class StressedInputs
{
    public static PortfolioSpec Under(this PortfolioSpec spec, StressSpec stress)
    {
        IReadOnlyList<RequestEvent> Scaled(IReadOnlyList<RequestEvent> events) =>
            [.. events.Select(each => each with { PowerKw = stress.RequestScale * each.PowerKw })];
        Profile Changed(Profile requestKw) => Sustained(requestKw, spec.Time.StepsCovering(stress.Sustain)) with
        {
            Scale = stress.RequestScale * requestKw.Scale,
        };

        PortfolioSpec chilled = stress.ColdSpell is { } spell ? spec.WithDevices(new Cold(spell).Apply) : spec;
        return chilled with
        {
            Rules = spec.Rules with { Stress = stress },
            RequestKw = Changed(spec.RequestKw),
            ForecastKw = spec.ForecastKw is { } forecast ? Changed(forecast) : null,
            Events = Scaled(spec.Events),
            Districts = [.. chilled.Districts.Select(district => district with { Events = Scaled(district.Events) })],
        };
    }

    private static Profile Sustained(Profile requestKw, int steps) => steps <= 1
        ? requestKw
        : requestKw with { Values = [.. requestKw.Values.Select((_, step) => requestKw.Values[step - (step % steps)])] };

    /// <summary>Homes that shared a series share its cold version too.</summary>
    private sealed class Cold(ColdSpell spell)
    {
        private readonly Dictionary<Profile, double[]> _demands = [];
        private readonly Dictionary<Profile, double[]> _temperatures = [];

        public DeviceSpec Apply(HouseholdSpec home, DeviceSpec device) => device is not HeatPumpSpec pump ? device : pump with
        {
            HeatDemandKw = During(pump.HeatDemandKw, _demands, kw => kw * (1 + spell.ExtraHeat)),
            Cop = pump.Cop is CarnotCop carnot
                ? carnot with { OutdoorC = During(carnot.OutdoorC, _temperatures, celsius => celsius - spell.ColderK) }
                : pump.Cop,
        };

        private Profile During(Profile profile, Dictionary<Profile, double[]> made, Func<double, double> change)
        {
            Profile unscaled = profile with { Scale = 1 };
            if (!made.TryGetValue(unscaled, out double[]? values))
            {
                values = made[unscaled] =
                    [.. profile.Values.Select((_, step) => spell.Steps.Contains(step) ? change(unscaled[step]) : unscaled[step])];
            }

            return new Profile(values, profile.Scale);
        }
    }
}
