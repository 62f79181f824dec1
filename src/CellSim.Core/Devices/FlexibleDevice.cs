using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Time;

namespace CellSim.Core.Devices;

/// <summary>
/// A device during a run. It offers, is dispatched, and reports the outcome together with its next offer.
/// </summary>
internal abstract class FlexibleDevice(DeviceSpec spec, DeviceContext context)
{
    private readonly bool _traced = context.Traced;
    private ResponseLimiter _limiter = new(spec.Response, context.Time);
    private Publication? _published;

    public string Name { get; } = context.Name;

    public FlexibilityBox Box => spec.Box;

    /// <summary>Rewritten by every step.</summary>
    public StepReport Report { get; } = new(context.Time.HorizonSteps);

    protected TimeGrid Time { get; } = context.Time;

    protected ref readonly ResponseLimiter Limiter => ref _limiter;

    /// <summary>See <see cref="Offer.OwedKwh"/>.</summary>
    protected virtual double OwedKwh => 0;

    /// <summary>Makes the first offer, once the baseline is planned for the first horizon.</summary>
    public void Open() => Publish(0);

    /// <summary>Runs a step, then offers for the next one.</summary>
    public abstract void Step(int step, SetPoint setPoint);

    /// <summary>The state of the device's store before a step, and its boundaries over the horizon.</summary>
    public virtual StoreState? DescribeStore(int step) => null;

    /// <summary>Its baseline power in a step of the horizon.</summary>
    protected abstract double BaselineKw(int step);

    /// <summary>Writes the rebound into a cleared offer and, unless locked, the curves.</summary>
    protected abstract void MakeOffer(int step, Offer offer);

    /// <summary>Ends a step: records its outcome and offers for the next one.</summary>
    protected void Conclude(int step, in Outcome outcome)
    {
        if (!double.IsFinite(outcome.ActualKw + outcome.BaselineKw + outcome.BalanceErrorKwh))
        {
            throw new ArithmeticException("Its power or stored energy is not a finite number.");
        }

        _limiter.Record(outcome.DispatchedKw, outcome.ActualKw);
        Report.Outcome = outcome;
        if (_published is { } published)
        {
            Report.Traces = [new DeviceTrace(Name, published, outcome, OwedKwh)];
        }

        Publish(step + 1);
    }

    private void Publish(int step)
    {
        Offer offer = Report.Offer;
        offer.Clear(Time.HorizonAt(step));
        offer.OwedKwh = OwedKwh;
        if (offer.Steps == 0)
        {
            return;
        }

        Report.NextBaselineKw = BaselineKw(step);
        MakeOffer(step, offer);
        _limiter.DeductReactionTime(offer);
        if (_traced)
        {
            _published = new Publication(Box, offer.Copy(), DescribeStore(step));
        }
    }
}
