using CellSim.Core.Equipment;
using CellSim.Core.Results;
using CellSim.Core.Simulation;
using CellSim.Reporting.Files;

namespace CellSim.Reporting.Runs;

/// <summary>households.csv: each home's totals, and the sizes that it was given or drew.</summary>
internal static class HouseholdsCsv
{
    public const string FileName = "households.csv";

    /// <summary>The baseline that delivery counts from, where that is not the true one.</summary>
    private static readonly Column<Row>[] OnForecast =
    [
        new("forecast_import_kwh", row => row.Totals.ForecastImportKwh),
        new("forecast_export_kwh", row => row.Totals.ForecastExportKwh),
    ];

    private static readonly Column<Row>[] OnThreePhases =
    [
        new("single_phases", row => string.Join(' ', row.Spec.SinglePhases.Select(each => $"{each.Key}:{each.Phase}"))
            .ToLowerInvariant()),
    ];

    public static void Write(ResultFolder folder, PortfolioSpec spec, IEnumerable<HouseholdTotals> totals)
    {
        using var file = new CsvFile<Row>(
            folder.Create(FileName), ReleasedColumns.InOrder(ReleasedColumns.Households, Columns(spec)));
        foreach ((HouseholdSpec home, string name, HouseholdTotals total) in spec.Households.Zip(spec.ResultNames(), totals))
        {
            file.Write(new Row(name, home, total));
        }
    }

    private static IEnumerable<Column<Row>> Columns(PortfolioSpec spec)
    {
        var energies = new SeriesEnergies(spec.Time);
        var grids = spec.Districts.ToDictionary(district => district.Name, district => district.Grid?.Grid.Network);
        double? Total(Row row, StepResult result) => ResultScope.Known(
            row.Totals.Total(result, spec.Time.StepHours), result, spec, row.Spec.Devices.Select(device => device.Kind));
        return
        [
            new("household", row => row.Name),
            new("district", row => row.Spec.District),
            new("node", row => row.Spec.Node is { } node ? grids[row.Spec.District]?.Nodes[node].Name ?? "" : ""),
            new("delivered_up_kwh", row => row.Totals.DeliveredUpKwh),
            new("delivered_down_kwh", row => row.Totals.DeliveredDownKwh),
            new("dispatched_up_kwh", row => row.Totals.DispatchedUpKwh),
            new("dispatched_down_kwh", row => row.Totals.DispatchedDownKwh),
            new("owed_kwh", row => row.Totals.OwedKwh),
            new("import_kwh", row => row.Totals.ImportKwh),
            new("export_kwh", row => row.Totals.ExportKwh),
            new("baseline_import_kwh", row => row.Totals.BaselineImportKwh),
            new("baseline_export_kwh", row => row.Totals.BaselineExportKwh),
            .. spec.Rules.Stress.Forecast.AffectsMeter ? OnForecast : [],
            new("bill_change_eur", row => row.Totals.BillChangeEur),
            new("load_kwh", row => row.Spec.LoadKw is { } loadKw ? energies.Kwh(loadKw) : 0),
            new("pv_kwh", row => row.Spec.AnyPvKw is { } pvKw ? energies.Kwh(pvKw) : 0),
            .. DeviceKinds.Results.All.Select(result => new Column<Row>(result.TotalKey, row => Total(row, result))),
            .. DeviceKinds.All.SelectMany(kind => kind.Sizes, (_, size) => size.Column).Distinct().Select(
                column => new Column<Row>(
                column,
                row => row.Spec.Devices.Sum(
                    device => device.Kind.Sizes.FirstOrDefault(size => size.Column == column)?.Of(device, energies.Kwh) ?? 0))),
            .. DeviceKinds.Quotients.Select(
                quotient => new Column<Row>(quotient.Key, row => quotient.Of(result => Total(row, result)))),
            .. (spec.HasBuildings ? IndoorFigures.All : []).Select(
                figure => new Column<Row>(figure.Key, row => row.Totals.Indoor is { } indoor ? figure.Of(indoor) : null)),
            .. spec.HasThreePhaseGrid ? OnThreePhases : [],
            .. spec.Market is null ? Array.Empty<Column<Row>>() :
            [
                new("wear_eur", row => row.Totals.WearEur(spec.Time.StepHours)),
                new("break_even_eur", row => row.Totals.BreakEvenEur(spec.Time.StepHours)),
            ],
        ];
    }

    private sealed record Row(string Name, HouseholdSpec Spec, HouseholdTotals Totals);
}
