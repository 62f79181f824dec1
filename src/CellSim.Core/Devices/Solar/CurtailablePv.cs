using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;

namespace CellSim.Core.Devices.Solar;

/// <summary>Offers its output as down. Curtailed energy is lost, so nothing is owed afterwards.</summary>
internal sealed class CurtailablePv(CurtailablePvSpec spec, DeviceContext context) : FlexibleDevice(spec, context)
{
    public override void Step(int step, SetPoint setPoint)
    {
        double baselineKw = BaselineKw(step);
        double reboundKw = Report.Offer.ReboundKw;
        double actualKw = baselineKw - reboundKw - setPoint.DispatchKw;
        Conclude(step, new Outcome
        {
            BaselineKw = baselineKw,
            ActualKw = actualKw,
            DispatchedKw = setPoint.DispatchKw,
            ReboundKw = reboundKw,
            AbsoluteReboundKw = Math.Abs(reboundKw),
            CurtailedKw = actualKw - baselineKw,
        });
    }

    protected override double BaselineKw(int step) => 0 - spec.OutputKw[step];

    protected override void MakeOffer(int step, Offer offer)
    {
        if (Limiter.LockedSteps > 0)
        {
            // The locked set point caps the feed-in; it can't raise it above what the sun gives.
            offer.ReboundKw = Math.Min(0, -Limiter.LockedKw - spec.OutputKw[step]);
            return;
        }

        Span<double> downKw = offer.WritableDownKw;
        double leastKw = double.PositiveInfinity;
        for (int index = 0; index < downKw.Length; index++)
        {
            leastKw = Math.Min(leastKw, spec.OutputKw[step + index]);
            if (leastKw < Offer.NegligibleKw)
            {
                return;
            }

            downKw[index] = -leastKw;
        }
    }
}
