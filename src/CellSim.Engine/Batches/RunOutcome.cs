using CellSim.Core;
using CellSim.Core.Indicators;
using CellSim.Core.Markets;

namespace CellSim.Engine.Batches;

/// <summary>What a whole run gives back: only its figures, so that many fit in memory, or else why it failed.</summary>
internal sealed record RunOutcome
{
    /// <summary>Null if the run finished.</summary>
    public string? Failure { get; init; }

    /// <summary>Whether it failed because its scenario could not be read.</summary>
    public bool IsBadInput { get; init; }

    /// <summary>The name of the strategy that ran.</summary>
    public string Strategy { get; init; } = "";

    /// <summary>Every number of its summary.json, in that file's order. Null stands for no value.</summary>
    public OrderedDictionary<string, double?> Figures { get; init; } = [];

    public CoverageBySize BySize { get; init; } = new();

    /// <summary>The least shortfall that any strategy could have had; null if it was not worked out.</summary>
    public double? BoundKwh { get; init; }

    /// <summary>The market's blocks, if the order had bids.</summary>
    public IReadOnlyList<BlockResult> Blocks { get; init; } = [];

    /// <summary>What was doubtful in its inputs, as results state it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The synthetic series that it used.</summary>
    public IReadOnlyList<string> GeneratedSeries { get; init; } = [];

    public RunOutcome Layout(Archive to) => new()
    {
        Failure = to.Optional("failure", Failure, "", Text),
        IsBadInput = to.Flag("is_bad_input", IsBadInput),
        Strategy = to.Text("strategy", Strategy),
        Figures = new(to.List("figures", [.. Figures], KeyValuePair.Create("", (double?)null), static (to, figure) =>
            KeyValuePair.Create(to.Text("key", figure.Key), Number(to, "value", figure.Value)))),
        BySize = to.Nested("by_size", BySize, CoverageBySize.Layout),
        BoundKwh = Number(to, "bound_kwh", BoundKwh),
        Blocks = to.List("blocks", Blocks, default, Block),
        Warnings = to.List("warnings", Warnings, "", Text),
        GeneratedSeries = to.List("generated_series", GeneratedSeries, "", Text),
    };

    private static BlockResult Block(Archive to, BlockResult block) => new(
        to.Whole("index", block.Index),
        Bids.Layout(to, block.Bids, "bid_"),
        (Lapses)to.Whole("lapses", (int)block.Lapses),
        to.Number("net_eur", block.NetEur))
    {
        LeastUpKw = to.Number("least_up_kw", block.LeastUpKw),
        LeastDownKw = to.Number("least_down_kw", block.LeastDownKw),
    };

    private static string Text(Archive to, string text) => to.Text("text", text);

    private static double? Number(Archive to, string name, double? value) =>
        to.Number(name, value ?? double.NaN) is var stored && double.IsNaN(stored) ? null : stored;
}
