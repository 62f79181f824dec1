namespace CellSim.Core.Simulation;

/// <summary>One home's energies over a run. Down is negative; import and export are both positive.</summary>
internal record struct HouseholdTotals
{
    public double BaselineImportKwh { get; private set; }

    public double BaselineExportKwh { get; private set; }

    public double ImportKwh { get; private set; }

    public double ExportKwh { get; private set; }

    public double DispatchedUpKwh { get; private set; }

    public double DispatchedDownKwh { get; private set; }

    public double DeliveredUpKwh { get; private set; }

    public double DeliveredDownKwh { get; private set; }

    /// <summary>Each device's rebound without its sign.</summary>
    public double ReboundKwh { get; private set; }

    public double DimmedKwh { get; private set; }

    public double UnmetHeatKwh { get; private set; }

    public double BaselineUnmetHeatKwh { get; private set; }

    public double CurtailedKwh { get; private set; }

    public double CarShortfallKwh { get; private set; }

    /// <summary>What its battery fed out.</summary>
    public double DischargedKwh { get; private set; }

    /// <summary>Its bill under the tariff, less the baseline's. It is paid nothing for its flexibility.</summary>
    public double BillChangeEur { get; private set; }

    /// <summary>What its stores still owe to the baseline at the end.</summary>
    public double OwedKwh { get; init; }

    public void Add(in Outcome outcome, double hours, double extraEurPerHour)
    {
        BillChangeEur += hours * extraEurPerHour;
        CarShortfallKwh += outcome.CarShortfallKwh;
        DischargedKwh += hours * outcome.DischargedKw;
        BaselineImportKwh += hours * double.MaxNative(outcome.BaselineKw, 0);
        BaselineExportKwh -= hours * double.MinNative(outcome.BaselineKw, 0);
        ImportKwh += hours * double.MaxNative(outcome.ActualKw, 0);
        ExportKwh -= hours * double.MinNative(outcome.ActualKw, 0);
        DispatchedUpKwh += hours * double.MaxNative(outcome.DispatchedKw, 0);
        DispatchedDownKwh += hours * double.MinNative(outcome.DispatchedKw, 0);
        DeliveredUpKwh += hours * double.MaxNative(outcome.DeliveredKw, 0);
        DeliveredDownKwh += hours * double.MinNative(outcome.DeliveredKw, 0);
        ReboundKwh += hours * outcome.AbsoluteReboundKw;
        DimmedKwh += hours * outcome.DimmedKw;
        UnmetHeatKwh += hours * outcome.UnmetHeatKw;
        BaselineUnmetHeatKwh += hours * outcome.BaselineUnmetHeatKw;
        CurtailedKwh += hours * outcome.CurtailedKw;
    }
}
