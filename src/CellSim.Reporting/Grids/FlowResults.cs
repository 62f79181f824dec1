using CellSim.Core.Grid.Flow;
using CellSim.Core.Grid.Operation;
using CellSim.Core.Grid.Topology;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;

namespace CellSim.Reporting.Grids;

/// <summary>The result files of a single power flow.</summary>
internal sealed class FlowResults
{
    public static readonly string[] FileNames = [NodesFileName, BranchesFileName, SummaryFileName, HtmlReport.FileName];

    private const string NodesFileName = "nodes.csv";
    private const string BranchesFileName = "branches.csv";
    private const string SummaryFileName = "summary.json";

    private readonly PowerFlow _flow;
    private readonly GridNetwork _network;
    private readonly ElementExtremes _seen;
    private readonly GridExtremes _extremes;
    private readonly double _lossKw;
    private readonly int _violations;

    public FlowResults(PowerFlow solved)
    {
        _flow = solved;
        _network = solved.Grid.Network;
        _seen = new ElementExtremes(solved.Grid.Elements);
        (_extremes, _lossKw) = _seen.Record(solved);
        var limits = new GridLimits(solved.Grid);
        double[] excess = new double[limits.Count];
        limits.Measure(solved, excess);
        _violations = excess.Count(value => value > GridLimits.Tolerance);
    }

    public string Scope => $"Nodes: {_network.Nodes.Count:N0}. Lines and transformers: {_network.Branches.Count:N0}.";

    public IReadOnlyList<KeyFigure> Figures =>
    [
        new("Lowest voltage", $"{_extremes.MinVoltagePu:0.0000} pu",
            $"at node {NodeWith(node => node.MinVoltagePu == _extremes.MinVoltagePu)}"),
        new("Highest voltage", $"{_extremes.MaxVoltagePu:0.0000} pu",
            $"at node {NodeWith(node => node.MaxVoltagePu == _extremes.MaxVoltagePu)}"),
        new("Highest loading", Readable.Loading(_extremes.MaxLoading), $"of the rated current{MostLoaded()}"),
        new("Losses", Readable.Power(_lossKw), "in lines and transformers"),
        .. IfThreePhases(new KeyFigure(
            "Highest unbalance",
            $"{100 * _extremes.MaxUnbalance:0.00} %",
            $"of the voltage, at node {NodeWith(node => node.MaxVoltagePu > 0 && node.MaxUnbalance == _extremes.MaxUnbalance)}")),
    ];

    /// <param name="folder">Gets the files.</param>
    /// <param name="notices">What the import warned of.</param>
    public async Task WriteAsync(ResultFolder folder, IReadOnlyList<string> notices)
    {
        WriteTables(folder);
        var summary = new
        {
            Provenance.Format,
            Nodes = _network.Nodes.Count,
            UnsuppliedNodes = _network.Supplied().Count(supplied => !supplied),
            Branches = _network.Branches.Count,
            _extremes.MinVoltagePu,
            _extremes.MaxVoltagePu,
            _extremes.MaxLoading,
            LossKw = _lossKw,
            Violations = _violations,
            Warnings = notices,
        };
        JsonFile.Write(folder, SummaryFileName, JsonFile.Merge([summary, .. IfThreePhases(new { _extremes.MaxUnbalance })]));
        string verdict = _violations == 0
            ? "keeps all its limits"
            : $"violates {Readable.Count(_violations, "limit")} of voltage or loading";
        var drawing = new FeederDrawing(_network, _seen);
        await HtmlReport.WriteAsync(folder, new ReportPage(
            $"Power flow of {_network.Name}",
            Scope,
            $"With every load and generator at its table value, the grid {verdict}.",
            notices,
            Figures,
            [new ReportSection("The grid", drawing.Explanation, drawing.Draw())]));
    }

    private T[] IfThreePhases<T>(params T[] items) => _flow.Grid.Phases == 3 ? items : [];

    private string NodeWith(Func<GridExtremes, bool> isIt) =>
        _network.Nodes[_seen.ByElement.Skip(_network.Branches.Count).Index().First(node => isIt(node.Item)).Index].Name;

    private string MostLoaded() => _network.Branches.Count == 0
        ? ""
        : $", in {_network.Branches.Index().MaxBy(branch => _flow.Loading(branch.Index)).Item.Name}";

    private void WriteTables(ResultFolder folder)
    {
        Column<int> OfNode(string name, Func<int, double> value) =>
            new(name, node => _flow.Grid.IsSupplied(node) ? value(node) : null);
        Column<int> OfRated(string name, Func<int, double> value) =>
            new(name, branch => _network.Branches[branch].IsRated ? value(branch) : null);
        using var nodes = new CsvFile<int>(folder.Create(NodesFileName), [
            new("node", node => _network.Nodes[node].Name),
            OfNode("vm_pu", node => Math.Sqrt(ComplexPairs.SquaredSize(_flow.Voltage(node)))),
            OfNode("va_degree", node => _flow.Voltage(node).Phase * 180 / Math.PI),
            new("rated_kv", node => _network.Nodes[node].RatedKv),
            .. IfThreePhases(
                OfNode("vm_a_pu", node => _flow.PhaseVoltagePu(node, 0)),
                OfNode("vm_b_pu", node => _flow.PhaseVoltagePu(node, 1)),
                OfNode("vm_c_pu", node => _flow.PhaseVoltagePu(node, 2)),
                OfNode("unbalance", _flow.Unbalance)),
        ]);
        using var branches = new CsvFile<int>(folder.Create(BranchesFileName), [
            new("branch", branch => _network.Branches[branch].Name),
            new("kind", branch => _network.Branches[branch].Kind.ToString().ToLowerInvariant()),
            new("from", branch => _network.Nodes[_network.Branches[branch].From].Name),
            new("to", branch => _network.Nodes[_network.Branches[branch].To].Name),
            OfRated("loading", _flow.Loading),
            new("from_kw", branch => _flow.Power(branch).FromKva.Real),
            new("from_kvar", branch => _flow.Power(branch).FromKva.Imaginary),
            new("loss_kw", branch => (_flow.Power(branch).FromKva + _flow.Power(branch).ToKva).Real),
            .. IfThreePhases(
                OfRated("loading_a", branch => _flow.PhaseLoadings(branch).A),
                OfRated("loading_b", branch => _flow.PhaseLoadings(branch).B),
                OfRated("loading_c", branch => _flow.PhaseLoadings(branch).C)),
            .. _flow.RegulatesTaps ? [new Column<int>("tap", _flow.Tap)] : Array.Empty<Column<int>>(),
        ]);
        Enumerable.Range(0, _network.Nodes.Count).ToList().ForEach(nodes.Write);
        Enumerable.Range(0, _network.Branches.Count).ToList().ForEach(branches.Write);
    }
}
