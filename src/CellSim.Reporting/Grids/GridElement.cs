using CellSim.Core.Grid.Operation;
using CellSim.Core.Grid.Topology;
using CellSim.Core.Simulation;
using CellSim.Reporting.Files;

namespace CellSim.Reporting.Grids;

/// <summary>A branch or node of a district's grid after a run: a row of grid-elements.csv.</summary>
internal sealed record GridElement(DistrictSpec District, GridSpec Grid, GridTotals Totals, int Index)
{
    public const string FileName = "grid-elements.csv";

    public bool IsNode => Index >= Network.Branches.Count;

    public string Name => IsNode ? Network.Nodes[Index - Network.Branches.Count].Name : Network.Branches[Index].Name;

    public string Kind => IsNode ? "node" : Network.Branches[Index].Kind.ToString().ToLowerInvariant();

    public ElementCounts Counts => Totals.Counts[Index];

    public GridExtremes Actual => Totals.Actual.ByElement[Index];

    private GridExtremes Baseline => Totals.Baseline.ByElement[Index];

    private GridNetwork Network => Grid.Grid.Network;

    private bool HasVoltage => Actual.MaxVoltagePu > 0;

    public static IEnumerable<GridElement> All(PortfolioSpec spec, IReadOnlyList<DistrictTotals> totals) =>
        spec.Districts.Zip(totals).SelectMany(each => (each.First.Grid, each.Second.Grid) is ({ } grid, { } seen)
            ? seen.Counts.Select((_, index) => new GridElement(each.First, grid, seen, index))
            : []);

    /// <summary>Those that ever bound or were violated, the most often first.</summary>
    public static IEnumerable<GridElement> MostBinding(IEnumerable<GridElement> elements) => elements
        .Where(element => element.Counts != default)
        .OrderByDescending(element => element.Counts.BindingSteps + element.Counts.CausedViolationSteps)
        .ThenByDescending(element => element.Counts.BaselineViolationSteps);

    public static void WriteAll(ResultFolder folder, IEnumerable<GridElement> elements)
    {
        using var file = new CsvFile<GridElement>(
            folder.Create(FileName),
            new("district", element => element.District.Name),
            new("element", element => element.Name),
            new("kind", element => element.Kind),
            new("binding_steps", element => element.Counts.BindingSteps),
            new("caused_violation_steps", element => element.Counts.CausedViolationSteps),
            new("baseline_violation_steps", element => element.Counts.BaselineViolationSteps),
            new("max_loading", element => element.IsNode ? null : element.Actual.MaxLoading),
            new("min_voltage_pu", element => element.HasVoltage ? element.Actual.MinVoltagePu : null),
            new("max_voltage_pu", element => element.HasVoltage ? element.Actual.MaxVoltagePu : null),
            new("baseline_max_loading", element => element.IsNode ? null : element.Baseline.MaxLoading),
            new("baseline_min_voltage_pu", element => element.HasVoltage ? element.Baseline.MinVoltagePu : null),
            new("baseline_max_voltage_pu", element => element.HasVoltage ? element.Baseline.MaxVoltagePu : null));
        foreach (GridElement element in elements)
        {
            file.Write(element);
        }
    }
}
