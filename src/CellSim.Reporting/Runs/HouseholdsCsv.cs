using CellSim.Core.Devices.Batteries;
using CellSim.Core.Devices.Cars;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Reporting.Files;

namespace CellSim.Reporting.Runs;

/// <summary>households.csv: each home's totals, and the sizes that it was given or drew.</summary>
internal static class HouseholdsCsv
{
    public const string FileName = "households.csv";

    public static void Write(ResultFolder folder, PortfolioSpec spec, IEnumerable<HouseholdTotals> totals)
    {
        var energies = new ProfileEnergies(spec.Time);
        var grids = spec.Districts.ToDictionary(district => district.Name, district => district.Grid?.Grid.Network);
        using var file = new CsvFile<Row>(
            folder.Create(FileName),
            new("household", row => row.Name),
            new("district", row => row.Spec.District),
            new("node", row => row.Spec.Node is { } node ? grids[row.Spec.District]?.Nodes[node].Name ?? "" : ""),
            new("delivered_up_kwh", row => row.Totals.DeliveredUpKwh),
            new("delivered_down_kwh", row => row.Totals.DeliveredDownKwh),
            new("dispatched_up_kwh", row => row.Totals.DispatchedUpKwh),
            new("dispatched_down_kwh", row => row.Totals.DispatchedDownKwh),
            new("rebound_kwh", row => row.Totals.ReboundKwh),
            new("owed_kwh", row => row.Totals.OwedKwh),
            new("import_kwh", row => row.Totals.ImportKwh),
            new("export_kwh", row => row.Totals.ExportKwh),
            new("baseline_import_kwh", row => row.Totals.BaselineImportKwh),
            new("baseline_export_kwh", row => row.Totals.BaselineExportKwh),
            new("unmet_heat_kwh", row => row.Totals.UnmetHeatKwh),
            new("baseline_unmet_heat_kwh", row => row.Totals.BaselineUnmetHeatKwh),
            new("curtailed_kwh", row => row.Totals.CurtailedKwh),
            new("dimmed_kwh", row => row.Totals.DimmedKwh),
            new("car_shortfall_kwh", row => row.Totals.CarShortfallKwh),
            new("battery_discharged_kwh", row => row.Totals.DischargedKwh),
            new("bill_change_eur", row => row.Totals.BillChangeEur),
            new("load_kwh", row => energies.Kwh(row.Spec.LoadKw)),
            new("pv_kwh", row => energies.Kwh(row.Spec.AnyPvKw)),
            new("heat_demand_kwh", row => energies.Kwh(row.HeatPump?.HeatDemandKw)),
            new("battery_kwh", row => row.Battery?.Store.CapacityKwh ?? 0),
            new("battery_kw", row => row.Battery?.PowerKw ?? 0),
            new("heat_pump_kw", row => row.HeatPump?.ElectricKw ?? 0),
            new("heat_storage_kwh", row => row.HeatPump?.Storage.CapacityKwh ?? 0),
            new("car_kwh", row => row.Spec.Devices.OfType<CarSpec>().Sum(car => car.Store.CapacityKwh)));
        foreach ((HouseholdSpec home, string name, HouseholdTotals total) in spec.Households.Zip(spec.ResultNames(), totals))
        {
            file.Write(new Row(name, home, total));
        }
    }

    private sealed record Row(string Name, HouseholdSpec Spec, HouseholdTotals Totals)
    {
        public BatterySpec? Battery => Spec.Devices.OfType<BatterySpec>().FirstOrDefault();

        public HeatPumpSpec? HeatPump => Spec.Devices.OfType<HeatPumpSpec>().FirstOrDefault();
    }

    /// <summary>Sums each series once, however many homes share it. A shift does not change the sum.</summary>
    private sealed class ProfileEnergies(TimeGrid time)
    {
        private readonly Dictionary<double[], double> _sums = [];

        public double Kwh(Profile? profile)
        {
            if (profile is not { } used)
            {
                return 0;
            }

            if (!_sums.TryGetValue(used.Values, out double sum))
            {
                sum = _sums[used.Values] = used.Values.Sum();
            }

            return used.Scale * sum * time.StepHours;
        }
    }
}
