using CellSim.Core.Devices;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Reporting.Files;

namespace CellSim.Reporting.Runs;

/// <summary>trace.csv, a row per step and traced device, and on request trace-curves.csv with their whole offers.</summary>
internal sealed class TraceFiles(ResultFolder folder, PortfolioSpec spec, bool withCurves) : IDisposable
{
    public const string StepsFileName = "trace.csv";
    public const string CurvesFileName = "trace-curves.csv";

    private readonly CsvFile<Row> _steps = new(
        folder.Create(StepsFileName),
        ReleasedColumns.InOrder<Row>(ReleasedColumns.Steps, [
            new("time", row => row.Time),
            new("device", row => row.Trace.Device),
            .. StepColumns.OfDevices(spec).For<Row>(row => new(OfferSummary.Of(row.Offer), row.Trace.Outcome, row.Trace.OwedKwh)),
            new("stored_kwh", row => row.Store?.StoredKwh),
            new("baseline_stored_kwh", row => row.Store?.BaselineStoredKwh),
            .. BoundaryColumns,
            new("min_kw", row => row.Box.MinKw),
            new("max_kw", row => row.Box.MaxKw),
            new("energy_kwh", row => row.Box.EnergyKwh),
            new("reaction_time_s", row => row.Box.Response.ReactionTime.TotalSeconds),
            new("min_duty_cycle_s", row => row.Box.Response.MinDutyCycle.TotalSeconds),
            .. spec.Households.Any(home => home.Devices.Any(device => device.HasSeveralStores)) ? TemperatureColumns : [],
        ]));

    private readonly CsvFile<Row>? _curves = !withCurves ? null : new(
        folder.Create(CurvesFileName),
        [
            new("time", row => row.Time),
            new("device", row => row.Trace.Device),
            new("duration_h", row => (row.Entry + 1) * spec.Time.Step.TotalMinutes / 60),
            new("up_kw", row => row.Offer.UpKw[row.Entry]),
            new("down_kw", row => row.Offer.DownKw[row.Entry]),
            .. BoundaryColumns,
            new("firm_up_kw", row => StepColumns.Known(row.Offer.Firm.At(1, row.Entry + 1))),
            new("firm_down_kw", row => StepColumns.Known(row.Offer.Firm.At(-1, row.Entry + 1))),
        ]);

    private static Column<Row>[] TemperatureColumns =>
    [
        new("indoor_c", row => StepColumns.Known(row.Trace.Temperatures.IndoorC)),
        new("baseline_indoor_c", row => StepColumns.Known(row.Trace.Temperatures.BaselineIndoorC)),
        new("hot_water_c", row => StepColumns.Known(row.Trace.Temperatures.HotWaterC)),
        new("baseline_hot_water_c", row => StepColumns.Known(row.Trace.Temperatures.BaselineHotWaterC)),
    ];

    private static Column<Row>[] BoundaryColumns =>
    [
        new("boundary_min_kwh", row => row.Store?.Boundaries[row.Entry].MinKwh),
        new("boundary_max_kwh", row => row.Store?.Boundaries[row.Entry].MaxKwh),
    ];

    public void Write(PortfolioStep step)
    {
        string start = spec.Time.Format(spec.Time.StartOf(step.Step));
        foreach (DeviceTrace trace in step.Districts.SelectMany(district => district.Traces))
        {
            _steps.Write(new Row(start, trace, 0));
            for (int entry = 0; _curves is not null && entry < trace.Published.Offer.Steps; entry++)
            {
                _curves.Write(new Row(start, trace, entry));
            }
        }
    }

    public void Dispose()
    {
        using (_curves)
        {
            _steps.Dispose();
        }
    }

    private readonly record struct Row(string Time, DeviceTrace Trace, int Entry)
    {
        public Offer Offer => Trace.Published.Offer;

        public StoreState? Store => Trace.Published.Store;

        public FlexibilityBox Box => Trace.Published.Box;
    }
}
