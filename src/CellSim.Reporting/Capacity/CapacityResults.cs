using CellSim.Core.Markets;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;

namespace CellSim.Reporting.Capacity;

/// <summary>A part of the run for which the largest bid is given on its own.</summary>
/// <param name="Kind">season or time_of_day.</param>
/// <param name="Name">As the files name it.</param>
/// <param name="Holds">Whether a block belongs to it.</param>
internal sealed record RunPart(string Kind, string Name, Func<int, bool> Holds)
{
    /// <summary>As a report names it, such as Dec–Feb.</summary>
    public string Label => string.Join('–', Name.Split('-').Select(Readable.Capital));
}

/// <summary>The answers of <c>cellsim capacity</c>, and their files.</summary>
/// <param name="spec">With a market.</param>
/// <param name="target">The share of blocks to keep.</param>
/// <param name="searches">Finished, one for each side in their order.</param>
internal sealed class CapacityResults(PortfolioSpec spec, double target, IReadOnlyList<CapacitySearch> searches)
{
    private const string TrialsFileName = "bids.csv";
    private const string PartsFileName = "capacity.csv";

    public static string[] FileNames { get; } = [JsonFile.SummaryName, TrialsFileName, PartsFileName, HtmlReport.FileName];

    public PortfolioSpec Spec => spec;

    public double Target => target;

    public IReadOnlyList<CapacitySearch> Searches => searches;

    public int CheckedBlocks => Enumerable.Range(0, Blocks.Count).Count(searches[0].IsChecked);

    public bool HasEnoughBlocks => CheckedBlocks >= KeptShare.BlocksToShow(target);

    public Blocks Blocks { get; } = spec.Market?.Blocks ?? throw new ArgumentException("It has no market.", nameof(spec));

    /// <summary>The seasons that the run has, and then the blocks of a day.</summary>
    public IEnumerable<RunPart> Parts =>
    [
        .. Enumerable.Range(0, Blocks.Count).Select(SeasonOf).Distinct().Order()
            .Select(season => new RunPart("season", season.Key(), block => SeasonOf(block) == season)),
        .. Enumerable.Range(0, Blocks.Count).Select(Blocks.OfDay).Distinct().Order()
            .Select(
                ofDay => new RunPart("time_of_day", $"{Clock(ofDay)}-{Clock(ofDay + 1)}", block => Blocks.OfDay(block) == ofDay)),
    ];

    /// <summary>Of the bids tried, the largest that held in some blocks, without sign.</summary>
    public double LargestKw(CapacitySearch search, Func<int, bool> isCounted) =>
        search.Trials.LastOrDefault(trial => trial.KeptIn(isCounted).Reaches(target))?.Kw ?? 0;

    /// <summary>
    /// From the largest bid tried whose share, over all blocks, is surely at the target, to the largest whose share may be.
    /// </summary>
    public (double LowKw, double HighKw) IntervalOf(CapacitySearch search) => (
        Math.Min(search.Answer?.Kw ?? 0, search.Trials.LastOrDefault(trial => trial.KeptIn(_ => true).Low >= target)?.Kw ?? 0),
        search.Trials.LastOrDefault(trial => trial.KeptIn(_ => true).High >= target)?.Kw ?? 0);

    public void Write(ResultFolder folder, Provenance provenance)
    {
        var summary = new OrderedDictionary<string, object?>
        {
            ["format"] = Provenance.Format,
            ["kept"] = target,
            ["restore"] = spec.Market?.Restore,
            ["stress"] = spec.Rules.Stress.Name,
            ["generated_data"] = provenance.GeneratedSeries.Count > 0,
            ["blocks"] = Blocks.Count,
            ["check_blocks"] = CheckedBlocks,
            ["enough_blocks"] = HasEnoughBlocks,
        };
        foreach (CapacitySearch search in searches)
        {
            string stem = search.Side == BidSide.Both ? "firm" : $"firm_{Name(search)}";
            KeptShare? check = search.Found?.KeptIn(search.IsChecked);
            (double lowKw, double highKw) = IntervalOf(search);
            summary[$"{stem}_kw"] = Signed(search, search.Answer?.Kw ?? 0);
            (summary[$"{stem}_low_kw"], summary[$"{stem}_high_kw"]) = (Signed(search, lowKw), Signed(search, highKw));
            summary[$"{stem}_blocks_kept"] = search.Answer?.BlocksKept;
            summary[$"{stem}_net_eur"] = search.Answer?.NetEur;
            summary[$"{stem}_found_kw"] = Signed(search, search.Found?.Kw ?? 0);
            summary[$"{stem}_check_kept"] = check?.Share;
            (summary[$"{stem}_check_kept_low"], summary[$"{stem}_check_kept_high"]) = (check?.Low, check?.High);
        }

        JsonFile.Write(folder, JsonFile.SummaryName, summary);
        WriteTrials(folder);
        using var parts = new CsvFile<RunPart>(folder.Create(PartsFileName), [
            new("by", part => part.Kind),
            new("part", part => part.Name),
            new("blocks", part => Enumerable.Range(0, Blocks.Count).Count(part.Holds)),
            .. searches.Select(search => new Column<RunPart>(
                search.Side == BidSide.Both ? "firm_kw" : $"firm_{Name(search)}_kw",
                part => Signed(search, LargestKw(search, part.Holds)))),
        ]);
        foreach (RunPart part in Parts)
        {
            parts.Write(part);
        }
    }

    private static string Name(CapacitySearch search) => search.Side.ToString().ToLowerInvariant();

    private static double Signed(CapacitySearch search, double kw) => search.Side == BidSide.Down ? 0 - kw : kw;

    private Season SeasonOf(int block) => spec.Time.SeasonOf(Blocks.FirstStep(block));

    private string Clock(int ofDay) => (Blocks.Length * ofDay) is var time ? $"{(int)time.TotalHours:00}:{time.Minutes:00}" : "";

    private void WriteTrials(ResultFolder folder)
    {
        using var file = new CsvFile<(CapacitySearch Search, BidTrial Trial)>(folder.Create(TrialsFileName), [
            new("side", row => Name(row.Search)),
            new("bid_up_kw", row => row.Search.BidsOf(row.Trial.Kw).UpKw),
            new("bid_down_kw", row => 0 - row.Search.BidsOf(row.Trial.Kw).DownKw),
            new("blocks_kept", row => row.Trial.BlocksKept),
            new("search_kept", row => row.Trial.KeptIn(row.Search.IsSearched).Share),
            new("check_kept", row => row.Trial.KeptIn(row.Search.IsChecked).Share),
            new("traded_kwh", row => row.Trial.TradedKwh),
            new("net_eur", row => row.Trial.NetEur),
        ]);
        foreach (
            (CapacitySearch, BidTrial) row in searches.SelectMany(search => search.Trials, (search, trial) => (search, trial)))
        {
            file.Write(row);
        }
    }
}
