using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using CellSim.Reporting.Runs;

namespace CellSim.Reporting.Comparing;

/// <summary>One strategy under one stress, over all seeds.</summary>
/// <param name="Runs">By rising seed.</param>
/// <param name="Rank">
/// Among the strategies under this stress, from 1: by coverage, then by shortfall. On a market, by
/// blocks kept, then by net income.
/// </param>
/// <param name="Leader">The runs of the strategy ranked first.</param>
internal sealed record Cell(ComparedRun[] Runs, int Rank, ComparedRun[] Leader)
{
    public string Strategy => Runs[0].Strategy;

    public string Stress => Runs[0].Stress;

    public bool HasMarket => Metric.NetIncome.Of(Runs[0]) is not null;

    /// <summary>The share that it is ranked by.</summary>
    public Metric Score => HasMarket ? Metric.BlocksKept : Metric.Coverage;

    public Estimate? Bound => Estimate.Of(Runs.Select(run => run.BoundKwh), Bounds.NotNegative);

    public Estimate? this[Metric metric] => Estimate.Of(Runs.Select(metric.Of), metric.Bounds);

    /// <summary>
    /// Its figure less the leader's, seed by seed. Both met the same draws, so this interval is the narrower one.
    /// </summary>
    public Estimate? GapIn(Metric metric) =>
        Estimate.Of(Runs.Zip(Leader, (own, best) => metric.Of(own) - metric.Of(best)), metric.Bounds.OfDifference());
}

/// <summary>The result files of a comparison.</summary>
internal sealed class Comparison
{
    public const string BoundName = "bound";

    public static readonly string[] FileNames = [CellsFileName, RunsFileName, HtmlReport.FileName];

    private const string CellsFileName = "comparison.csv";
    private const string RunsFileName = "runs.csv";

    /// <param name="runs">Stresses and strategies keep the order in which they first appear.</param>
    public Comparison(IEnumerable<ComparedRun> runs) => ByStress = [.. runs.GroupBy(run => run.Stress).Select(Rank)];

    /// <summary>For each stress, its cells in the order of the strategies.</summary>
    public IReadOnlyList<Cell[]> ByStress { get; }

    public void WriteTables(ResultFolder folder)
    {
        string[] released = ["strategy", "stress", .. ReleasedColumns.Compared];
        using var runs = new CsvFile<ComparedRun>(
            folder.Create(RunsFileName),
            ReleasedColumns.InOrder<ComparedRun>([.. released, "seed"], [
                new("strategy", run => run.Strategy),
                new("stress", run => run.Stress),
                new("seed", run => run.Seed),
                .. Metric.All.Select(metric => new Column<ComparedRun>(metric.Column, metric.Of)),
            ]));
        string[] releasedOfCells =
        [
            .. released, "seeds", "rank", "coverage_gap", "coverage_gap_ci",
            .. ReleasedColumns.Compared.Select(column => $"{column}_ci"),
        ];
        using var cells = new CsvFile<Row>(
            folder.Create(CellsFileName),
            ReleasedColumns.InOrder<Row>(releasedOfCells, [
                new("strategy", row => row.IsBound ? BoundName : row.Cell.Strategy),
                new("stress", row => row.Cell.Stress),
                new("seeds", row => row.Cell.Runs.Length),
                new("rank", row => row.IsBound ? null : row.Cell.Rank),
                .. new[] { Metric.Coverage, Metric.BlocksKept, Metric.NetIncome }.SelectMany(metric => new Column<Row>[]
                {
                    new($"{metric.Column}_gap", row => row.IsBound ? null : row.Cell.GapIn(metric)?.Mean),
                    new($"{metric.Column}_gap_ci", row => row.IsBound ? null : row.Cell.GapIn(metric)?.HalfWidth),
                }),
                .. Metric.All.SelectMany(metric => new Column<Row>[]
                {
                    new(metric.Column, row => row[metric]?.Mean),
                    new($"{metric.Column}_ci", row => row[metric]?.HalfWidth),
                }),
                .. Metric.All.Where(metric => metric.Bounds == Bounds.Share).SelectMany(metric => new Column<Row>[]
                {
                    new($"{metric.Column}_low", row => row[metric]?.Low),
                    new($"{metric.Column}_high", row => row[metric]?.High),
                }),
            ]));
        foreach (Cell[] stress in ByStress)
        {
            foreach (Cell cell in stress)
            {
                cells.Write(new Row(cell, IsBound: false));
                Array.ForEach(cell.Runs, runs.Write);
            }

            if (stress[0].Bound is not null)
            {
                cells.Write(new Row(stress[0], IsBound: true));
            }
        }
    }

    private static Cell[] Rank(IEnumerable<ComparedRun> stress)
    {
        ComparedRun[][] strategies =
            [.. stress.GroupBy(run => run.Strategy).Select(runs => runs.OrderBy(run => run.Seed).ToArray())];
        static (double, double) Badness(ComparedRun[] runs) => runs.Average(Metric.NetIncome.Of) is { } netEur
            ? (-runs.Average(Metric.BlocksKept.Of) ?? 0, -Math.Round(netEur, 6))
            : (-runs.Average(Metric.Coverage.Of) ?? 0, Math.Round(runs.Average(Metric.Shortfall.Of) ?? 0, 6));
        ComparedRun[] leader = strategies.OrderBy(Badness).First();
        return Array.ConvertAll(
            strategies, runs =>
                new Cell(runs, 1 + strategies.Count(other => Badness(other).CompareTo(Badness(runs)) < 0), leader));
    }

    /// <summary>The bound has a shortfall, and no other figure.</summary>
    private sealed record Row(Cell Cell, bool IsBound)
    {
        public Estimate? this[Metric metric] => !IsBound ? Cell[metric] : metric == Metric.Shortfall ? Cell.Bound : null;
    }
}
