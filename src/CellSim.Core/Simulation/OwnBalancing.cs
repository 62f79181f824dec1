using CellSim.Core.Devices;
using CellSim.Core.Flexibility;

namespace CellSim.Core.Simulation;

/// <summary>
/// A home meets its deviation from the forecast with its own devices first, reserves included. It offers what is left,
/// and asks its district for what they can't do.
/// </summary>
internal sealed class OwnBalancing(Aggregator devices, int horizonSteps)
{
    private double _ownUpKw;
    private double _ownDownKw;

    /// <summary>The home's offer, with its request.</summary>
    public Offer Offer { get; } = new(horizonSteps);

    /// <summary>What its devices provide for the home itself in the coming step.</summary>
    public double BalancedKw { get; private set; }

    /// <param name="deviationKw">True minus forecast net draw in the coming step.</param>
    public void Prepare(double deviationKw)
    {
        (_ownUpKw, _ownDownKw) = (0, 0);
        foreach (StepReport device in devices.Children)
        {
            _ownUpKw += device.UpWithReserveKw;
            _ownDownKw += device.DownWithReserveKw;
        }

        BalancedKw = Math.Clamp(deviationKw, _ownDownKw, _ownUpKw);
        Offer.CopyFrom(devices.Report.Offer, devices.Report.Offer.Steps);
        Offer.Cap(_ownUpKw - BalancedKw, _ownDownKw - BalancedKw);
        Offer.HomeRequestKw = deviationKw - BalancedKw;
    }

    /// <summary>Adds the home's own need to each device's dispatch: as it would be split alone, where there is room.</summary>
    public double[] OnTopOf(double[] dispatchKw, int step)
    {
        if (BalancedKw == 0)
        {
            return dispatchKw;
        }

        Span<SetPoint> own = Split(step, new SetPoint(0));
        double[] totalKw = new double[own.Length], limitsKw = new double[own.Length];
        for (int index = 0; index < own.Length; index++)
        {
            StepReport device = devices.Children[index];
            totalKw[index] =
                Math.Clamp(dispatchKw[index] + own[index].DispatchKw, device.DownWithReserveKw, device.UpWithReserveKw);
            limitsKw[index] = BalancedKw > 0 ? device.UpWithReserveKw : device.DownWithReserveKw;
        }

        SteeredSetPoints.MoveToward(limitsKw, totalKw, dispatchKw.Sum() + BalancedKw);
        return totalKw;
    }

    /// <summary>The devices' set points for the district's dispatch and the home's own need together.</summary>
    public Span<SetPoint> Split(int step, SetPoint order)
    {
        Offer offered = devices.Report.Offer;
        double totalKw = BalancedKw + Offer.Limit(order.DispatchKw), withinKw = offered.Limit(totalKw);
        Span<SetPoint> setPoints = devices.Split(step, order with { DispatchKw = withinKw });
        double beyondKw = totalKw - withinKw;
        double reservedKw = (totalKw > 0 ? _ownUpKw : _ownDownKw) - offered.Toward(totalKw)[0];
        for (int index = 0; Math.Abs(beyondKw) >= Offer.NegligibleKw && index < setPoints.Length; index++)
        {
            StepReport device = devices.Children[index];
            double ownReserveKw =
                (totalKw > 0 ? device.UpWithReserveKw : device.DownWithReserveKw) - device.Offer.Toward(totalKw)[0];
            setPoints[index] =
                setPoints[index] with { DispatchKw = setPoints[index].DispatchKw + (beyondKw / reservedKw * ownReserveKw) };
        }

        return setPoints;
    }
}
