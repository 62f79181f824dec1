using System.Numerics;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;

namespace CellSim.Core.Grid.Operation;

/// <summary>
/// What a home on a grid tells its district beyond its offer: its active and reactive draw. It is lent with the
/// home's report. Inductive reactive power is positive.
/// </summary>
internal sealed class GridMeter(HouseholdSpec home, Aggregator devices)
{
    private readonly double _loadKvarPerKw = KvarPerKwAt(home.LoadPowerFactor);
    private readonly double[] _kvarPerKw = [.. home.Devices.Select(device => KvarPerKwAt(device.PowerFactor))];

    /// <summary>In the coming step, had there never been a request.</summary>
    public Complex BaselineKva { get; private set; }

    /// <summary>In the coming step, if nothing is dispatched.</summary>
    public Complex UndispatchedKva { get; private set; }

    /// <summary>In the finished step.</summary>
    public Complex ActualKva { get; private set; }

    /// <summary>Call once the devices have offered for a step.</summary>
    public void Announce(double loadKw, double pvKw)
    {
        BaselineKva = UndispatchedKva = Fixed(loadKw, pvKw);
        for (int device = 0; device < _kvarPerKw.Length; device++)
        {
            StepReport report = devices.Children[device];
            var perKw = new Complex(1, _kvarPerKw[device]);
            BaselineKva += report.NextBaselineKw * perKw;
            UndispatchedKva += (report.NextBaselineKw - report.Offer.ReboundKw) * perKw;
        }
    }

    /// <summary>Call once the devices have reported a step.</summary>
    public void Read(double loadKw, double pvKw)
    {
        ActualKva = Fixed(loadKw, pvKw);
        for (int device = 0; device < _kvarPerKw.Length; device++)
        {
            ActualKva += devices.Children[device].Outcome.ActualKw * new Complex(1, _kvarPerKw[device]);
        }
    }

    /// <summary>The reactive power that goes with each kW of a set point, by how the home will split it.</summary>
    public double KvarPerKw(double setPointKw)
    {
        Offer total = devices.Report.Offer;
        int entry = Math.Max(total.StepsHeld(setPointKw), 1) - 1;
        double kvar = 0;
        for (int device = 0; device < _kvarPerKw.Length; device++)
        {
            kvar += _kvarPerKw[device] == 0 ? 0 : _kvarPerKw[device] * devices.Children[device].Offer.Toward(setPointKw)[entry];
        }

        return kvar == 0 ? 0 : kvar / total.Toward(setPointKw)[entry];
    }

    private static double KvarPerKwAt(double powerFactor) => Math.Sqrt(1 - (powerFactor * powerFactor)) / powerFactor;

    private Complex Fixed(double loadKw, double pvKw) => new(loadKw - pvKw, Math.Max(0, loadKw) * _loadKvarPerKw);
}
