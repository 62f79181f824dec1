using CellSim.Core.Flexibility;
using CellSim.Core.Results;
using CellSim.Core.Stresses;
using CellSim.Core.Time;

namespace CellSim.Core.Devices;

/// <summary>
/// A device during a run. It offers, is dispatched, and reports the outcome together with its next offer. This base takes
/// care of reaction time, duty cycle, outages, commitments and traces.
/// </summary>
internal abstract class FlexibleDevice(DeviceSpec spec, DeviceContext context)
{
    // A projection is needed only while an offer is made. One buffer per thread stays in the processor's cache.
    [ThreadStatic]
    private static ProjectedStep[]? _projectionBuffer;

    private readonly IReadOnlySet<int>? _eventStarts = context.Rules.EventStarts.Count > 0 ? context.Rules.EventStarts : null;
    private readonly OutlookSpec? _outlook = context.Rules.Outlook;
    private readonly double _halfWearEurPerKwh = spec.Cost.WearEurPerKwh / 2;
    private readonly bool _traced = context.Rules.TracedDevices.Contains(context.Name);
    private readonly bool _balancesHome = context.Rules.Stress.Forecast.AffectsMeter;
    private readonly Outage? _outage = Outage.For(context.Name, context.Rules);
    private ResponseLimiter _limiter = new(spec.Response, context.Time);
    private Publication? _published;
    private SeasonalOffers _offered;
    private (double UpKw, double DownKw) _offerIgnoringOutage;

    public string Name { get; } = context.Name;

    public DeviceKind Kind => Spec.Kind;

    public FlexibilityBox Box => Spec.Box;

    /// <summary>Rewritten by every step.</summary>
    public StepReport Report { get; } = new(context.Time.HorizonSteps);

    /// <summary>In the steps that it has run.</summary>
    public KindOffers Offered => new(Spec.Kind.Key, _offered);

    /// <summary>At the end of the last step; null if it knows none.</summary>
    public virtual Temperatures? Temperatures => null;

    /// <summary>In the steps that it has run; null unless it heats a building.</summary>
    public virtual IndoorExtremes? IndoorExtremes => null;

    /// <summary>How much more it would offer for one step with an endless store. <see cref="MakeOffer"/> sets it.</summary>
    protected (double UpKw, double DownKw) LostToStoreLimits { get; set; }

    protected DeviceSpec Spec { get; } = spec;

    protected TimeGrid Time { get; } = context.Time;

    protected ref readonly ResponseLimiter Limiter => ref _limiter;

    /// <summary>Null until it first takes part in an event.</summary>
    protected Commitments? Commitments { get; private set; }

    /// <summary>See <see cref="Offer.StoredKwh"/>.</summary>
    protected virtual double StoredKwh => 0;

    /// <summary>False if it can't look ahead, and so promises nothing for events and shows a market no outlook.</summary>
    protected virtual bool CanProject => true;

    /// <summary>See <see cref="Offer.OwedKwh"/>.</summary>
    protected virtual double OwedKwh => 0;

    /// <summary>How much more it would draw in the coming step if it had promised nothing for an event.</summary>
    protected virtual double HeldBackKw => 0;

    /// <summary>What its store holds, if it can feed in from it; otherwise null.</summary>
    protected virtual double? FeedInStoreKwh => null;

    protected virtual StoreRates Rates => new(Retention: 1, Time.StepHours, DischargeFactor: 1);

    /// <summary>Makes the first offer, once the baseline is planned for its horizon.</summary>
    public void Open(int step) => Publish(step);

    /// <summary>
    /// Makes the offer of any planned step as if nothing had been asked before, for a device without one plain store.
    /// </summary>
    public virtual void OpenOnBaseline(int step) => Open(step);

    /// <summary>
    /// Saves or restores its state between two steps. Its offer is not part of that: <see cref="Open"/> makes it anew.
    /// </summary>
    public virtual void Persist(Archive archive)
    {
        _limiter.Persist(archive);
        _outage?.Persist(archive);
        _offered = archive.Nested("offered", _offered, SeasonalOffers.Layout);
        using (archive.Group("commitments"))
        {
            if (archive.Flag("exists", Commitments is not null))
            {
                (Commitments ??= new Commitments(Time.HorizonSteps)).Persist(archive);
            }
        }
    }

    /// <summary>
    /// Runs a step, then offers for the next one. It starts with <see cref="Start"/> and ends with <see cref="Conclude"/>.
    /// </summary>
    public abstract void Step(int step, SetPoint setPoint);

    /// <summary>All that it makes known before the step that it has offered for, with its whole firm curves.</summary>
    public Publication Describe(int step)
    {
        Offer copy = Report.Offer.Copy();
        if (CanProject && _outage?.IsDown != true)
        {
            FillFirm(step, ProjectOffered(step), copy, isWhole: true);
            copy.Firm.Set(copy.Steps, Report.Offer.Firm.UpKw, Report.Offer.Firm.DownKw);
        }

        return new Publication(Box, copy, DescribeStore(step));
    }

    /// <summary>Its course from the coming step on without further dispatch. Valid until this thread projects again.</summary>
    public ReadOnlySpan<ProjectedStep> Outlook(int step) => ProjectOffered(step);

    /// <summary>The state of the device's store before a step, and its boundaries over the horizon.</summary>
    public virtual StoreState? DescribeStore(int step) => null;

    /// <summary>Turns to the step that it offers for next, and returns its baseline power in it.</summary>
    protected abstract double MoveTo(int step);

    /// <summary>
    /// Its power in each step from the coming one on, if an event suspends its return and nothing else changes.
    /// </summary>
    protected abstract void ProjectPower(int step, Span<double> powerKw);

    /// <summary>The projection on which it offers, with its reserve deducted. Valid until this thread projects again.</summary>
    protected abstract Span<ProjectedStep> ProjectOffered(int step);

    /// <summary>Fills a cleared offer: its rebound and, unless a duty cycle locks the device, its curves.</summary>
    /// <param name="step">The coming step.</param>
    /// <param name="offer">As long as the horizon.</param>
    /// <param name="reserve">What to keep back, if anything.</param>
    /// <returns>The projection that it used. It may be empty if that is the baseline, with all demand met.</returns>
    protected abstract Span<ProjectedStep> MakeOffer(int step, Offer offer, Reserve? reserve);

    /// <summary>Fills the firm curves of an offer from its prepared projection.</summary>
    protected virtual void FillFirmCurves(int step, Span<ProjectedStep> projection, Offer offer, bool isWhole) =>
        FirmCurves.Fill(projection, Rates, offer, isWhole);

    /// <summary>Plans its power through an event, and returns the delivery that this holds.</summary>
    /// <param name="step">The event's first step.</param>
    /// <param name="projection">Prepared for the firm curves.</param>
    /// <param name="share">What it is asked to hold.</param>
    /// <param name="dispatchKw">For the first step. It is cut to what keeps the promise.</param>
    /// <param name="powerKw">Receives one value for each step of the event.</param>
    protected virtual double PlanEvent(
        int step, ReadOnlySpan<ProjectedStep> projection, Firm share, ref double dispatchKw, Span<double> powerKw)
    {
        var course = new FirmCourse(projection[..powerKw.Length], Rates);
        (double upKw, double downKw) = course.LargestKw();
        double firmKw = share.AtMost(share.Direction > 0 ? upKw : downKw).Kw;
        dispatchKw = course.Plan(share.Direction, firmKw, dispatchKw, powerKw);
        return firmKw;
    }

    /// <summary>Room for a projection, valid until this thread asks again.</summary>
    protected Span<ProjectedStep> ProjectionBuffer(int step)
    {
        int steps = Time.HorizonAt(step);
        return (_projectionBuffer?.Length >= steps ? _projectionBuffer : _projectionBuffer = new ProjectedStep[steps])
            .AsSpan(0, steps);
    }

    /// <summary>
    /// Takes on the set point's firm part, and cuts its dispatch to what keeps that promise. Returns false if the device is out
    /// of order, and so has no power.
    /// </summary>
    protected bool Start(int step, ref SetPoint setPoint)
    {
        if (setPoint.Firm.IsAny && CanProject && _outage?.IsDown != true)
        {
            setPoint = setPoint with { DispatchKw = Promise(step, setPoint.Firm, setPoint.DispatchKw) };
        }

        _outage?.BeforeStep(step);
        return _outage?.IsDown != true;
    }

    /// <summary>Ends a step: completes its outcome, records it, and offers for the next one.</summary>
    /// <param name="step">The finished step.</param>
    /// <param name="dispatchKw">What it was told in this step.</param>
    /// <remarks>The report's outcome must already have the actual power, and the results of the device's own kind.</remarks>
    protected void Conclude(int step, double dispatchKw)
    {
        ref Outcome outcome = ref Report.Outcome;
        if (!double.IsFinite(outcome.ActualKw + Report.NextBaselineKw + outcome.BalanceErrorKwh))
        {
            throw new ArithmeticException("Its power or stored energy is not a finite number.");
        }

        Offer offered = Report.Offer;
        outcome.BaselineKw = Report.NextBaselineKw;
        outcome.CommittedKw = offered.CommittedKw;
        outcome.DispatchedKw = dispatchKw + offered.CommittedKw;
        outcome.ReboundKw = _outage?.IsDown == true ? 0 : offered.ReboundKw - offered.CommittedKw + outcome.CutMakeUpKw;
        outcome.WearEurPerHour = _halfWearEurPerKwh * (Math.Abs(outcome.ActualKw) - Math.Abs(outcome.BaselineKw));
        outcome.AbsoluteReboundKw = Math.Abs(outcome.ReboundKw);
        (outcome.OfferUpIgnoringOutagesKw, outcome.OfferDownIgnoringOutagesKw) = _offerIgnoringOutage;
        outcome.UpLostToEmptyStoresKw = _limiter.ResponsiveShare * LostToStoreLimits.UpKw;
        outcome.DownLostToFullStoresKw = _limiter.ResponsiveShare * LostToStoreLimits.DownKw;
        _offered.Add(Time.SeasonOf(step), offered.UpKw[0], offered.DownKw[0]);
        _limiter.Record(dispatchKw, outcome.ActualKw);
        if (_published is { } published)
        {
            Report.Traces =
                [new DeviceTrace(Name, published, outcome, OwedKwh) { Temperatures = Temperatures ?? Devices.Temperatures.None }];
        }

        Publish(step + 1);
    }

    /// <summary>Fixes its power in the later steps of an event, and returns the dispatch for the first.</summary>
    private double Promise(int step, Firm share, double dispatchKw)
    {
        int steps = Math.Min(share.Steps, Time.HorizonAt(step));
        (double[] projectedKw, double[] powerKw) = (new double[steps], new double[steps]);
        ProjectPower(step, projectedKw);
        Span<ProjectedStep> projection = ProjectOffered(step);
        FirmCurves.Prepare(step, projection, Report.Offer, _limiter.LockedSteps, Commitments);
        double firmKw = PlanEvent(step, projection, share, ref dispatchKw, powerKw);
        Commitments ??= new Commitments(Time.HorizonSteps);
        for (int later = 1; later < steps; later++)
        {
            Commitments.Add(step + later, firmKw, projectedKw[later], powerKw[later]);
        }

        return dispatchKw;
    }

    private void Publish(int step)
    {
        Offer offer = Report.Offer;
        offer.Clear(Time.HorizonAt(step));
        if (offer.Steps > 0)
        {
            Report.NextBaselineKw = MoveTo(step);
            _outage?.BeforeOffer(step);
            Fill(step, offer);
            if (Commitments?.End > step)
            {
                // Even a promise that asked for no change is a dispatch once it keeps the device from what it would do.
                double flexibilityKw = Commitments.FlexibilityKw(step) is not 0 and var askedKw ? askedKw : HeldBackKw;
                offer.CommittedKw = Math.Abs(flexibilityKw) < Offer.NegligibleKw ? 0 : flexibilityKw;
                offer.Firm.PromisedKw = Commitments.DeliveryKw(step);
            }
        }

        (offer.OwedKwh, offer.StoredKwh) = (OwedKwh, StoredKwh);
        if (_traced && offer.Steps > 0)
        {
            _published = Describe(step);
        }
    }

    private void Fill(int step, Offer offer)
    {
        LostToStoreLimits = default;
        bool usesReserveAtHome = _balancesHome && Spec.Reserve is not null;
        Span<ProjectedStep> projection = MakeOffer(step, offer, usesReserveAtHome ? null : Spec.Reserve);
        _limiter.DeductReactionTime(offer);
        (Report.UpWithReserveKw, Report.DownWithReserveKw) = (offer.UpKw[0], offer.DownKw[0]);
        if (usesReserveAtHome)
        {
            offer.Clear(offer.Steps);
            projection = MakeOffer(step, offer, Spec.Reserve);
            _limiter.DeductReactionTime(offer);
        }

        _offerIgnoringOutage = (offer.UpKw[0], offer.DownKw[0]);
        if (_outage?.IsDown == true)
        {
            Withdraw(offer);
        }
        else
        {
            Spec.Cost.Price(offer, Report.NextBaselineKw - offer.ReboundKw);
            if (!CanProject)
            {
                offer.Firm.SetHorizon(Math.Min(0, offer.ReboundKw), Math.Max(0, offer.ReboundKw));
                return;
            }

            if (_outlook is not null)
            {
                projection = projection.IsEmpty ? ProjectOffered(step) : projection;
                (offer.Outlook ??= new Outlook()).Fill(_outlook, projection, Rates, FeedInStoreKwh);
            }

            FillFirm(step, projection, offer, isWhole: _outlook?.HasFirmCurves == true || _eventStarts?.Contains(step) == true);
        }
    }

    private void FillFirm(int step, Span<ProjectedStep> projection, Offer offer, bool isWhole)
    {
        if (!projection.IsEmpty)
        {
            FirmCurves.Prepare(step, projection, offer, _limiter.LockedSteps, Commitments);
        }

        FillFirmCurves(step, projection, offer, isWhole);
    }

    /// <summary>
    /// A device that is out of order has no power, so it offers nothing and announces its whole baseline as rebound.
    /// </summary>
    private void Withdraw(Offer offer)
    {
        double baselineKw = Report.NextBaselineKw;

        // Only what the outage does not deliver by itself counts as an offer that was lost to it.
        _offerIgnoringOutage = (
            Math.Max(0, offer.ReboundKw + _offerIgnoringOutage.UpKw - Math.Max(0, baselineKw)),
            Math.Min(0, offer.ReboundKw + _offerIgnoringOutage.DownKw - Math.Min(0, baselineKw)));
        offer.Clear(offer.Steps);
        (offer.ReboundKw, Report.UpWithReserveKw, Report.DownWithReserveKw) = (baselineKw, 0, 0);
        offer.Firm.SetHorizon(Math.Min(0, baselineKw), Math.Max(0, baselineKw));
    }
}
