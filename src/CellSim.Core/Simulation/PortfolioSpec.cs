using CellSim.Core.Devices;
using CellSim.Core.Grid.Operation;
using CellSim.Core.Markets;
using CellSim.Core.Time;

namespace CellSim.Core.Simulation;

/// <summary>All that a run needs, with every series read and every random draw made.</summary>
/// <param name="Rules">What holds for all districts.</param>
/// <param name="RequestKw">The series that the portfolio is asked for: positive for up, zero for no request.</param>
/// <param name="Districts">At least one.</param>
internal sealed record PortfolioSpec(RunRules Rules, Profile RequestKw, IReadOnlyList<DistrictSpec> Districts)
{
    public RequestSplit Split { get; init; }

    /// <summary>The grid on which all districts hang; null for none. It needs the pooled split.</summary>
    public GridSpec? UpperGrid { get; init; }

    /// <summary>Asked of the whole portfolio, on top of the series.</summary>
    public IReadOnlyList<RequestEvent> Events { get; init; } = [];

    /// <summary>A request is covered if the delivery is within this share of it.</summary>
    public double Tolerance { get; init; }

    /// <summary>The series that strategies expect; null if they know the true one.</summary>
    public Profile? ForecastKw { get; init; }

    /// <summary>True if strategies expect each step's request to stay as it is.</summary>
    public bool ExpectsPersistence { get; init; }

    /// <summary>Of the wider power system, for the deployment index; null for none.</summary>
    public Profile? ResidualLoadKw { get; init; }

    /// <summary>For the deployment index.</summary>
    public Seasons Seasons { get; init; } = Seasons.Default;

    public bool HasEvents => Events.Count > 0 || Districts.Any(district => district.Events.Count > 0);

    /// <summary>
    /// Where the portfolio's requests come from. By default they are <see cref="RequestKw"/> and <see cref="Events"/>.
    /// </summary>
    public RequestSourceSpec RequestSource { get; init; } = ScheduledRequests.Spec;

    /// <summary>Null unless the pool sells on a market. <see cref="Selling"/> sets it.</summary>
    public MarketSpec? Market { get; private init; }

    /// <summary>Whether orders are independent of offers and outcomes, so that several steps can be ordered at once.</summary>
    public bool DistrictsRunAhead => Split == RequestSplit.Fixed && !RequestSource.NeedsAnswers;

    public TimeGrid Time => Rules.Time;

    public IEnumerable<HouseholdSpec> Households => Districts.SelectMany(district => district.Households);

    public bool HasBuildings =>
        Households.Any(home => home.Devices.Any(device => device.HeatsBuilding));

    public bool HasGrid => Districts.Any(district => district.Grid is not null);

    public bool HasThreePhaseGrid => Districts.Any(district => district.Grid?.Grid.Phases == 3);

    public int HouseholdCount => Districts.Sum(district => district.Households.Count);

    /// <summary>Each district's share of the households, which under the fixed split is its share of every request.</summary>
    public double[] HouseholdShares()
    {
        double households = HouseholdCount;
        return [.. Districts.Select(district => district.Households.Count / households)];
    }

    /// <summary>The rules for the homes of a district, which also tell them when they may be asked to accept an event.</summary>
    public RunRules RulesFor(DistrictSpec district) => Rules with
    {
        EventStarts = new[] { Events, district.Events }
            .SelectMany(events => new EventCalendar(events, Time.HorizonSteps).Starts)
            .ToHashSet(),
    };

    /// <summary>The series and all events, step by step.</summary>
    public IEnumerable<double> TotalRequestKw()
    {
        var events = new EventCalendar(Events.Concat(Districts.SelectMany(district => district.Events)), Time.HorizonSteps);
        return Enumerable.Range(0, Time.Count).Select(step => RequestKw[step] + events.RequestKw(step));
    }

    /// <summary>The same homes on a market, which takes the place of the series and the events.</summary>
    public PortfolioSpec Selling(MarketSpec market) => this with
    {
        Market = market,
        RequestSource = MarketRequests.Spec,
        Rules = Rules with { Outlook = new(market.LeadSteps, market.HoldHours, ChargeRules.Named(market.Restore) is null) },
    };

    /// <summary>The same run with each device replaced.</summary>
    public PortfolioSpec WithDevices(Func<HouseholdSpec, DeviceSpec, DeviceSpec> change) =>
        WithHouseholds(home => home with { Devices = [.. home.Devices.Select(device => change(home, device))] });

    public PortfolioSpec WithHouseholds(Func<HouseholdSpec, HouseholdSpec> change) => this with
    {
        Districts = [.. Districts.Select(district => district with { Households = [.. district.Households.Select(change)] })],
    };

    /// <summary>Each household as results name it: by its name alone where that is unique, else in full.</summary>
    public IEnumerable<string> ResultNames()
    {
        Dictionary<string, int> uses = Households
            .SelectMany(home => new[] { home.Name, home.FullName })
            .CountBy(name => name)
            .ToDictionary();
        return Households.Select(home => uses[home.Name] == 1 ? home.Name : home.FullName);
    }
}
