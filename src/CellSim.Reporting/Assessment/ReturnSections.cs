using CellSim.Core.Assessment;
using CellSim.Core.Time;
using CellSim.Reporting.Html;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Assessment;

/// <summary>The report's part on the return: the balance, and the day with the largest return curve as an example.</summary>
internal sealed class ReturnSections(TimeGrid time, IReadOnlyList<AssessedProvider> providers)
{
    public IEnumerable<ReportSection> All()
    {
        var examples =
            from provider in providers
            where provider.IsDetailed
            from day in provider.Days
            from trace in day.Traces
            where trace.Steps[0].FlexibilityKw != 0
            orderby Math.Abs(trace.Steps[^1].CurveKwh) descending
            select Example(provider.Provider.Of(provider.Home!.Devices[trace.Device]).Name, day.Request, trace);
        return [Balance(), .. examples.FirstOrDefault() ?? []];
    }

    private ReportSection Balance() => new(
        "Flexibility balance",
        "Each home is asked for every day's largest request, which lasts up to two hours. The balance is the share of that "
        + "energy which it could return within 24 h, by serving requests of the other sign. For a district and for all, it is "
        + "the mean over their homes' days.",
        Table: new ReportTable(
            ["Provider", "On served days", "Others as zero", "Served days", "Not served", "In gaps"],
            [..
                from provider in providers
                let days = provider.Balance ?? default
                select new[]
                {
                    provider.Provider.Name, Percent(days.MeanOverServed), Percent(days.MeanOverAll), $"{days.ServedDays:N0}",
                    $"{days.UnservedDays:N0}", $"{days.GapDays:N0}",
                }]));

    private IEnumerable<ReportSection> Example(string device, DailyRequest request, ReturnTrace trace)
    {
        var axis = new TimeAxis(time, request.FirstStep);
        Chart Lines(string title, params (string Name, IEnumerable<double> Values, string Colour, string Dash)[] lines) =>
            lines.Aggregate(
                axis.NewChart(title),
                (chart, line) => axis.AddSeries(chart, line.Name, line.Values, line.Colour, request.FirstStep + 1, line.Dash));
        IEnumerable<double> Each(Func<ReturnStep, double> value) => trace.Steps.Select(value);
        double[] Summed(Func<ReturnStep, double> kw)
        {
            double kwh = 0;
            return [.. trace.Steps.Select(step => kwh += time.StepHours * kw(step))];
        }

        int sign = Math.Sign(request.PeakKw);
        double Provided(ReturnStep step) => step.Step < request.EndStep ? step.FlexibilityKw : 0;
        double Returned(ReturnStep step) => step.FlexibilityKw - Provided(step);
        double Opposite(ReturnStep step) => step.Step >= request.EndStep && sign * step.RequestKw < 0 ? step.RequestKw : 0;
        double providedKwh = Summed(Provided)[^1];

        yield return new ReportSection(
            $"A day's return: {device} on {request.Day:uuuu-MM-dd}",
            $"The served day with the largest return curve among the homes in detail. The device provides {Energy(providedKwh)}. "
            + "Where the store would leave its limits without a return, it could no longer keep to its schedule.",
            Lines(
                "Stored energy (kWh)",
                ("Schedule", Each(step => step.ScheduledKwh), Palette.Ink, "solid"),
                ("Without return", Each(step => step.UnreturnedKwh), Palette.Vermilion, "dash"),
                ("With the matched return", Each(step => step.MatchedKwh), Palette.Blue, "dot"),
                ("Limit", Each(_ => sign > 0 ? trace.FloorKwh : trace.CeilingKwh), Palette.Green, "dash")));
        yield return new ReportSection(
            "Return curve and opposite requests",
            "The return curve is the store's deficit (below zero) or surplus so far. Beside it are the home's requests of the "
            + "other sign, summed, and what the device returned through them. A heat storage's curve counts heat.",
            Lines(
                "Energy (kWh)",
                ("Return curve", Each(step => step.CurveKwh), Palette.Vermilion, "solid"),
                ("Opposite requests", Summed(Opposite), Palette.Ink, "dash"),
                ("Returned", Summed(Returned), Palette.Blue, "dot")));
        string[] edges = axis.Times(Enumerable.Range(request.FirstStep, trace.Steps.Count + 1));
        yield return new ReportSection(
            "Provision and return",
            $"The device returns {Percent(Math.Round(-Summed(Returned)[^1] / providedKwh, 9))} of what it provided.",
            axis.NewChart("Power (kW)")
                .Stairs("Provided", edges, trace.Steps.Select(step => (double?)Provided(step)), Palette.Vermilion, true)
                .Stairs("Returned", edges, trace.Steps.Select(step => (double?)Returned(step)), Palette.SkyBlue, true)
                .Stairs("Requested", edges, trace.Steps.Select(step => (double?)step.RequestKw), Palette.Ink));
    }
}
