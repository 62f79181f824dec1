using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using CellSim.Core.Simulation;
using CellSim.Reporting.Deployment;
using CellSim.Reporting.Files;
using CellSim.Reporting.Grids;

namespace CellSim.Reporting.Runs;

/// <summary>
/// A complete run as its summary.json describes it. The properties are the keys that say what was run, and the figures follow
/// them.
/// </summary>
internal sealed class RunSummary(RunTotals totals, Provenance provenance)
{
    private readonly PortfolioSpec _spec = totals.Spec;

    [JsonIgnore]
    public RunTotals Totals => totals;

    /// <summary>True if a client of <c>cellsim serve</c> stepped the run.</summary>
    [JsonIgnore]
    public bool WasServed => provenance.Command == "serve";

    /// <summary>Null without a residual load. Its keys come last.</summary>
    [JsonIgnore]
    public DeploymentResults? Deployment { get; init; }

    /// <summary>Null without a market.</summary>
    [JsonIgnore]
    public MarketReport? Market => totals.Market is { } market ? new(totals, market) : null;

    public int Format { get; } = Provenance.Format;

    public string Start => _spec.Time.Format(_spec.Time.Start);

    public string End => _spec.Time.Format(_spec.Time.End);

    public double StepMinutes => _spec.Time.Step.TotalMinutes;

    public double HorizonH => (_spec.Time.Step * _spec.Time.HorizonSteps).TotalHours;

    public int Steps => totals.Delivery.Steps;

    public int Households => _spec.HouseholdCount;

    public int Districts => _spec.Districts.Count;

    public string Strategy => _spec.Rules.Strategy.Name;

    public string Stress => _spec.Rules.Stress.Name;

    public string Return => _spec.Rules.Return.Name;

    public string Protect => _spec.Rules.Protection.ToString().ToLowerInvariant();

    public double Tolerance => _spec.Tolerance;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Restore => _spec.Market?.Restore;

    public string Reserves => _spec.Households
        .SelectMany(home => home.Devices)
        .Select(device => device.Reserve)
        .FirstOrDefault(reserve => reserve is not null) is not { } kept ? "none" : kept.Strict ? "strict" : "default";

    public string Split => _spec.Split.ToString().ToLowerInvariant();

    public bool GeneratedData => provenance.GeneratedSeries.Count > 0;

    public IReadOnlyList<string> GeneratedSeries => provenance.GeneratedSeries;

    /// <summary>
    /// Whether the summary of some run has a number under this key, apart from those that only say what was run.
    /// </summary>
    public static bool MayHaveNumber(string key) => RunFigure.All.Any(figure => figure.Key == key)
        || key.StartsWith("fdi", StringComparison.Ordinal) || key.StartsWith("baseline_fdi", StringComparison.Ordinal);

    /// <summary>Makes the serialiser ready for this class and its figures.</summary>
    public static void WarmUp()
    {
        JsonFile.Prepare<RunSummary>();
        JsonFile.Merge(new OrderedDictionary<string, double?> { ["figure"] = 0.5 }).ToJsonString();
    }

    /// <summary>Every key of summary.json that has a number, or null for want of one, in that file's order.</summary>
    public OrderedDictionary<string, double?> Numbers() => new(ToJson()
        .Where(entry => entry.Value is null || entry.Value.GetValueKind() == JsonValueKind.Number)
        .Select(entry => KeyValuePair.Create(entry.Key, entry.Value?.Deserialize<double?>())));

    public JsonObject ToJson() => JsonFile.Merge(
        this,
        RunFigure.ValuesOf(totals),
        totals.Grid is null ? null : GridSummary.Of(GridElement.All(_spec, totals.Districts, totals.Grid.UpperTotals)),
        Deployment?.Summary());
}
