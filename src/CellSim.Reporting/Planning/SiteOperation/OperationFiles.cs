using CellSim.Core.Planning;
using CellSim.Core.Planning.SiteOperation;
using CellSim.Core.Time;
using CellSim.Reporting.Files;

namespace CellSim.Reporting.Planning.SiteOperation;

/// <summary>An operation study's summary.json and CSV files.</summary>
internal static class OperationFiles
{
    public static void Write(ResultFolder folder, OperationStudy study, IReadOnlyList<OperatedCase> cases, Provenance provenance)
    {
        WriteSummary(folder, study, cases, provenance);
        StudyTable.Write(
            folder,
            "cases.csv",
            cases,
            new("concept", each => each.Concept.Name),
            new("tariff", each => each.Tariff.Name),
            new("cost", each => each.Cost),
            new("emissions_kg", each => each.EmissionsKg),
            new("fdi", each => each.Deployment?.Year.Mean),
            new("fdi_summer", each => each.Deployment?.Summer.Mean),
            new("fdi_winter", each => each.Deployment?.Winter.Mean));
        string[] times = [.. Enumerable.Range(0, study.Time.Count).Select(step => study.Time.Format(study.Time.StartOf(step)))];
        StudyTable.Write(
            folder,
            "schedule.csv",
            cases.SelectMany(each => each.Steps.Select((at, step) => (Case: each, At: at, Step: step))),
            new("concept", row => row.Case.Concept.Name),
            new("tariff", row => row.Case.Tariff.Name),
            new("time", row => times[row.Step]),
            new("draw_kw", row => row.At.DrawKw),
            new("gas_kw", row => row.At.GasKw),
            new("load_kw", row => Math.Round(study.LoadKw[row.Step], 7)),
            new("heat_demand_kw", row => Math.Round(study.HeatKw[row.Step], 7)),
            new("cooling_demand_kw", row => Math.Round(study.CoolingKw[row.Step], 7)),
            new("chp_kw", row => row.At.ChpKw),
            new("chp_heat_kw", row => row.At.ChpHeatKw),
            new("boiler_kw", row => row.At.BoilerKw),
            new("rejected_heat_kw", row => row.At.RejectedHeatKw),
            new("chiller_cooling_kw", row => row.At.ChillerCoolingKw),
            new("heat_storage_kwh", row => row.At.HeatStorageKwh),
            new("cold_storage_kwh", row => row.At.ColdStorageKwh),
            new("fdi", row => row.Case.Deployment?.Year[row.Step].Index));
    }

    private static void WriteSummary(
        ResultFolder folder, OperationStudy study, IReadOnlyList<OperatedCase> cases, Provenance provenance)
    {
        JsonFile.Write(folder, "summary.json", new
        {
            Provenance.Format,
            Study = "operation",
            provenance.GeneratedSeries,
            Demand = new { LoadKwh = Kwh(study.LoadKw), HeatKwh = Kwh(study.HeatKw), CoolingKwh = Kwh(study.CoolingKw) },
            Solver = SolverWording.Summary(SolveQuality.Worst(cases.Select(each => each.Quality))),
            Cases = cases.Select(each => new
            {
                Concept = each.Concept.Name,
                Tariff = each.Tariff.Name,
                Minimised = each.Tariff.Goal == Goal.Cost ? "cost" : "emissions",
                each.Cost,
                each.EmissionsKg,
                Fdi = each.Deployment?.Year.Mean,
                FdiSummer = each.Deployment?.Summer.Mean,
                FdiWinter = each.Deployment?.Winter.Mean,
                FdiUndefinedSteps = each.Deployment?.Year.UndefinedSteps,
                each.ImportCost,
                each.ExportRevenue,
                each.GasCost,
                MeanImportPrice = Mean(each.Tariff.Import),
                MeanExportPrice = Mean(each.Tariff.Export),
                ImportKwh = each.Kwh(at => at.ImportKw),
                ExportKwh = each.Kwh(at => at.ExportKw),
                PeakImportKw = each.Steps.Max(at => at.ImportKw),
                PeakExportKw = each.Steps.Max(at => at.ExportKw),
                GasKwh = each.Kwh(at => at.GasKw),
                ChpKwh = each.Kwh(at => at.ChpKw),
                BoilerHeatKwh = each.Kwh(at => at.BoilerKw),
                RejectedHeatKwh = each.Kwh(at => at.RejectedHeatKw),
                each.ChpStarts,
                Solver = SolverWording.Summary(each.Quality),
            }),
        });

        double Mean(Profile profile) => Enumerable.Range(0, study.Time.Count).Average(step => profile[step]);

        double Kwh(Profile kw) => Mean(kw) * study.Time.Count * study.Time.StepHours;
    }
}
