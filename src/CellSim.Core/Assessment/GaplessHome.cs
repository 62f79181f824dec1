using CellSim.Core.Devices;
using CellSim.Core.Devices.Batteries;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.Solar;
using CellSim.Core.Simulation;
using CellSim.Core.Time;

namespace CellSim.Core.Assessment;

/// <summary>A home whose devices idle through the gaps in its series, with the record of where each has its gaps.</summary>
internal sealed class GaplessHome
{
    // Per device and step, the steps until its next gap. Null for a device that has none.
    private readonly int[]?[] _knownSteps;

    public GaplessHome(HouseholdSpec home)
    {
        Profile?[] meter = [home.LoadKw, home.PvKw];
        List<Profile?> before = [.. meter];
        _knownSteps = new int[]?[home.Devices.Count];
        for (int index = 0; index < _knownSteps.Length; index++)
        {
            DeviceSpec device = home.Devices[index];
            Profile?[] inputs = device is BatterySpec { GivenPowerKw: null } ? [.. before] : SeriesOf(device);
            _knownSteps[index] = StepsUntilGap([.. inputs.Where(HasGap).OfType<Profile>()]);
            before.AddRange(inputs);
        }

        HasGaps = before.Exists(HasGap);
        Spec = !HasGaps ? home : home with
        {
            LoadKw = Filled(home.LoadKw, 0),
            PvKw = Filled(home.PvKw, 0),
            Devices = [.. home.Devices.Select(Idling)],
        };
    }

    public HouseholdSpec Spec { get; }

    public bool HasGaps { get; }

    /// <summary>For how many steps from this one on a device's schedule is known; zero in a gap.</summary>
    public int KnownSteps(int device, int step) => _knownSteps[device]?[step] ?? int.MaxValue;

    private static bool HasGap(Profile? series) => series?.Values.Contains(double.NaN) == true;

    private static Profile?[] SeriesOf(DeviceSpec device) => device switch
    {
        BatterySpec battery => [battery.GivenPowerKw, battery.Measured?.Readings],
        HeatPumpSpec pump =>
            [pump.HeatDemandKw, pump.GivenPowerKw, (pump.Cop as SeriesCop)?.Values ?? (pump.Cop as CarnotCop)?.OutdoorC],
        CurtailablePvSpec pv => [pv.OutputKw],
        _ => [],
    };

    private static int[]? StepsUntilGap(Profile[] series)
    {
        if (series.Length == 0)
        {
            return null;
        }

        int[] steps = new int[series[0].Values.Length];
        for (int step = steps.Length - 1, gap = int.MaxValue; step >= 0; step--)
        {
            gap = Array.Exists(series, each => double.IsNaN(each[step])) ? step : gap;
            steps[step] = gap - step;
        }

        return steps;
    }

    /// <summary>No step in a gap offers anything, so the COP put there only has to be one that can be.</summary>
    private static DeviceSpec Idling(DeviceSpec device) => device switch
    {
        BatterySpec battery => battery with { GivenPowerKw = Filled(battery.GivenPowerKw, 0) },
        CurtailablePvSpec pv => pv with { OutputKw = Filled(pv.OutputKw, 0) },
        HeatPumpSpec pump => pump with
        {
            HeatDemandKw = Filled(pump.HeatDemandKw, 0),
            GivenPowerKw = Filled(pump.GivenPowerKw, 0),
            Cop = pump.Cop switch
            {
                SeriesCop series => new SeriesCop(Filled(series.Values, Mean(series.Values))),
                CarnotCop carnot => carnot with { OutdoorC = Filled(carnot.OutdoorC, Mean(carnot.OutdoorC)) },
                var other => other,
            },
        },
        _ => device,
    };

    private static double Mean(Profile series) => series.Values.Where(double.IsFinite).DefaultIfEmpty(1).Average();

    private static Profile? Filled(Profile? series, double value) => series is { } some ? Filled(some, value) : null;

    private static Profile Filled(Profile series, double value) => HasGap(series)
        ? series with { Values = Array.ConvertAll(series.Values, each => double.IsNaN(each) ? value : each) }
        : series;
}
