using CellSim.Core.Devices;
using CellSim.Core.Equipment;
using CellSim.Core.Results;

namespace CellSim.Core.Simulation;

/// <summary>One home's energies over a run. Down is negative; import and export are both positive.</summary>
internal record struct HouseholdTotals
{
    private Outcome _sumOfSteps;

    /// <summary>With the true load and PV, like the bill.</summary>
    public double BaselineImportKwh { get; private set; }

    public double BaselineExportKwh { get; private set; }

    /// <summary>The baseline with the forecast load and PV. Delivery counts from this one.</summary>
    public double ForecastImportKwh { get; private set; }

    public double ForecastExportKwh { get; private set; }

    public double ImportKwh { get; private set; }

    public double ExportKwh { get; private set; }

    public double DispatchedUpKwh { get; private set; }

    public double DispatchedDownKwh { get; private set; }

    public double DeliveredUpKwh { get; private set; }

    public double DeliveredDownKwh { get; private set; }

    /// <summary>Its bill under the tariff, less the baseline's. It is paid nothing for its flexibility.</summary>
    public double BillChangeEur { get; private set; }

    /// <summary>What its stores still owe to the baseline at the end.</summary>
    public double OwedKwh { get; init; }

    /// <summary>The days whose price schedule could not be solved, and fell back to rules.</summary>
    public int FailedScheduleDays { get; init; }

    /// <summary>Null without a building.</summary>
    public IndoorExtremes? Indoor { get; init; }

    public static HouseholdTotals Layout(Archive archive, HouseholdTotals totals) => new()
    {
        BaselineImportKwh = archive.Number("baseline_import_kwh", totals.BaselineImportKwh),
        BaselineExportKwh = archive.Number("baseline_export_kwh", totals.BaselineExportKwh),
        ForecastImportKwh = archive.Number("forecast_import_kwh", totals.ForecastImportKwh),
        ForecastExportKwh = archive.Number("forecast_export_kwh", totals.ForecastExportKwh),
        ImportKwh = archive.Number("import_kwh", totals.ImportKwh),
        ExportKwh = archive.Number("export_kwh", totals.ExportKwh),
        DispatchedUpKwh = archive.Number("dispatched_up_kwh", totals.DispatchedUpKwh),
        DispatchedDownKwh = archive.Number("dispatched_down_kwh", totals.DispatchedDownKwh),
        DeliveredUpKwh = archive.Number("delivered_up_kwh", totals.DeliveredUpKwh),
        DeliveredDownKwh = archive.Number("delivered_down_kwh", totals.DeliveredDownKwh),
        BillChangeEur = archive.Number("bill_change_eur", totals.BillChangeEur),
        OwedKwh = archive.Number("owed_kwh", totals.OwedKwh),
        FailedScheduleDays = archive.Whole("failed_schedule_days", totals.FailedScheduleDays),
        Indoor = IndoorExtremes.Layout(archive, totals.Indoor),
        _sumOfSteps = DeviceKinds.Results.Layout(archive, "sum_of_steps", totals._sumOfSteps),
    };

    /// <summary>The total of a declared result; NaN if an older checkpoint did not record it.</summary>
    public readonly double Total(StepResult result, double stepHours) =>
        result.Total(_sumOfSteps[DeviceKinds.Results.SlotOf(result)], stepHours);

    /// <summary>The wear of what its stores cycled more than in the baseline.</summary>
    public readonly double WearEur(double stepHours) => stepHours * _sumOfSteps.WearEurPerHour;

    /// <summary>What it must be paid to be no worse off.</summary>
    public readonly double BreakEvenEur(double stepHours) => BillChangeEur + WearEur(stepHours);

    public void Add(in Outcome outcome, double trueBaselineKw, double hours)
    {
        _sumOfSteps.Add(outcome);
        BillChangeEur += hours * outcome.BillChangeEurPerHour;
        BaselineImportKwh += hours * double.MaxNative(trueBaselineKw, 0);
        BaselineExportKwh -= hours * double.MinNative(trueBaselineKw, 0);
        ForecastImportKwh += hours * double.MaxNative(outcome.BaselineKw, 0);
        ForecastExportKwh -= hours * double.MinNative(outcome.BaselineKw, 0);
        ImportKwh += hours * double.MaxNative(outcome.ActualKw, 0);
        ExportKwh -= hours * double.MinNative(outcome.ActualKw, 0);
        DispatchedUpKwh += hours * double.MaxNative(outcome.DispatchedKw, 0);
        DispatchedDownKwh += hours * double.MinNative(outcome.DispatchedKw, 0);
        DeliveredUpKwh += hours * double.MaxNative(outcome.DeliveredKw, 0);
        DeliveredDownKwh += hours * double.MinNative(outcome.DeliveredKw, 0);
    }
}
