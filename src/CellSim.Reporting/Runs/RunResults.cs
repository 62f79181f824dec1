using CellSim.Core.Simulation;
using CellSim.Reporting.Deployment;
using CellSim.Reporting.Files;
using CellSim.Reporting.Grids;
using CellSim.Reporting.Html;

namespace CellSim.Reporting.Runs;

/// <summary>
/// Writes a run's result files as its steps stream in. Beside the report's bounded timeline it keeps no history but the
/// meters' sum, for the deployment index, which needs the extremes first.
/// </summary>
internal sealed class RunResults : IAsyncDisposable
{
    private const string StepsFileName = "steps.csv";

    private readonly ResultFolder _folder;
    private readonly PortfolioSpec _spec;
    private readonly Provenance _provenance;
    private readonly RunTotals _totals;
    private readonly RunTimeline _timeline;
    private readonly CsvFile<PortfolioStep> _steps;
    private readonly DistrictRows _districtRows;
    private readonly DistrictsParquet? _districts;
    private readonly RunGridReport _gridReport;
    private readonly TraceFiles? _traces;
    private readonly MeterHistory _meters;

    /// <param name="folder">The caller commits it after <see cref="CompleteAsync"/>.</param>
    /// <param name="totals">Of what is run. The caller adds the steps to them.</param>
    /// <param name="provenance">What it was made from.</param>
    /// <param name="traceCurves">Whether traced devices' whole offer curves are written too.</param>
    /// <param name="districtRows">The steps of districts.parquet.</param>
    public RunResults(ResultFolder folder, RunTotals totals, Provenance provenance, bool traceCurves, DistrictRows districtRows)
    {
        PortfolioSpec spec = totals.Spec;
        _folder = folder;
        _spec = spec;
        _provenance = provenance;
        _totals = totals;
        _meters = new MeterHistory(spec);
        _gridReport = new RunGridReport(spec);
        _timeline = new RunTimeline(spec.Time);
        _steps = new CsvFile<PortfolioStep>(folder.Create(StepsFileName), StepColumns.OfPortfolio(spec));
        _districtRows = districtRows;
        _districts = districtRows.EverySteps is null ? null : new DistrictsParquet(folder, spec);
        _traces = spec.Rules.TracedDevices.Count > 0 ? new TraceFiles(folder, spec, traceCurves) : null;
    }

    /// <summary>All files that a run may write.</summary>
    public static IEnumerable<string> FileNames =>
    [
        StepsFileName, DistrictsParquet.FileName, HouseholdsCsv.FileName, GridElement.FileName, JsonFile.SummaryName,
        TraceFiles.StepsFileName, TraceFiles.CurvesFileName, DeploymentResults.FileName, SeasonalOfferRow.FileName,
        BlocksCsv.FileName, OffTimeRow.FileName, HtmlReport.FileName,
    ];

    public async Task WriteAsync(IEnumerable<PortfolioStep> steps)
    {
        foreach (PortfolioStep step in steps)
        {
            _timeline.Add(step);
            if (step.Grid is { } grid)
            {
                _gridReport.Add(grid);
            }

            _meters.Add(step);
            _steps.Write(step);
            _traces?.Write(step);
            if (_districts is not null && _districtRows.Has(step))
            {
                await _districts.WriteAsync(step);
            }
        }
    }

    /// <summary>Writes what needs the whole run, and closes all files. The totals must be complete.</summary>
    public async Task<RunSummary> CompleteAsync()
    {
        IReadOnlyList<DistrictTotals> totals = _totals.Districts;
        await (_districts?.CompleteAsync() ?? Task.CompletedTask);
        await DisposeAsync();
        DeploymentResults? deployment = _meters.Deployment();
        deployment?.WriteSteps(_folder);
        var summary = new RunSummary(_totals, _provenance) { Deployment = deployment };
        HouseholdsCsv.Write(_folder, _spec, totals.SelectMany(district => district.Households));
        SeasonalOfferRow[] offers = SeasonalOfferRow.All(_spec.Time, totals);
        SeasonalOfferRow.WriteAll(_folder, offers);
        GridElement[] elements = [.. GridElement.All(_spec, totals, _totals.Grid?.UpperTotals)];
        if (_spec.HasGrid)
        {
            GridElement.WriteAll(_folder, elements, _spec.HasThreePhaseGrid);
        }

        if (_spec.HasBuildings)
        {
            OffTimeRow.WriteAll(_folder, _spec);
        }

        if (_totals.Market is { } market)
        {
            BlocksCsv.Write(_folder, _spec.Time, market);
        }

        JsonFile.Write(_folder, JsonFile.SummaryName, summary.ToJson());
        ReportSection[] more =
        [
            .. _totals.Delivery.Coverage is null ? [] : Rankings.Sections(_spec, totals),
            .. _spec.HasGrid ? _gridReport.Sections(elements) : [],
            .. deployment is null ? [] : new[] { new DeploymentSections(deployment).BySeason() },
        ];
        await HtmlReport.WriteAsync(_folder, RunReport.Page(summary, _timeline, offers, _provenance, more));
        return summary;
    }

    public async ValueTask DisposeAsync()
    {
        using (_steps)
        using (_traces)
        {
            await (_districts?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
    }
}
