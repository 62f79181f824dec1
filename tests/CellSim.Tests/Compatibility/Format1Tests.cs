using CellSim.Tests.Support;

namespace CellSim.Tests.Compatibility;

/// <summary>What users stored or wrote against format 1 keeps working. The files in format-1/ are never changed.</summary>
public sealed class Format1Tests : IDisposable
{
    private static readonly string Stored = StoredCheckpoint.Folder("format-1");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>
    /// format-1-results/ is what the release wrote for an uninterrupted run. Today's differs from step 46 on, where that release
    /// accepted an event beyond the firm offer. The checkpoint holds that promise, so the resumed run keeps it.
    /// </summary>
    [Fact]
    public async Task Its_checkpoint_resumes_to_the_results_that_its_release_gave()
    {
        Assert.Contains("Resuming from 2025-03-01T00:00", await StoredCheckpoint.ResumeAsync(Stored, _scratch));

        foreach ((string file, string[] columns) in StoredCheckpoint.Tables(Stored))
        {
            (var released, Table resumed) = (new Table($"{Stored}-results/{file}"), _scratch.Csv($"resumed/{file}"));
            foreach (string column in columns)
            {
                // That release gave these two for the forecast load.
                bool wasForecast = column is "baseline_import_kwh" or "baseline_export_kwh";
                string today = wasForecast ? column.Replace("baseline", "forecast", StringComparison.Ordinal) : column;
                StoredCheckpoint.AssertAgree(released.Texts(column), resumed.Texts(today));
                StoredCheckpoint.AssertAgree(
                    wasForecast ? _scratch.Csv($"whole/{file}").Texts(column) : released.Texts(column), resumed.Texts(column));
            }
        }
    }

    [Fact]
    public async Task Its_scenario_gives_the_released_steps_up_to_the_event_that_could_not_be_held()
    {
        await RunAsync("out");

        var released = new Table($"{Stored}-results/steps.csv");
        Assert.All(released.Header, column =>
            StoredCheckpoint.AssertAgree(released.Texts(column)[..46], _scratch.Csv("out/steps.csv").Texts(column)[..46]));
    }

    private Task<ToolResult> RunAsync(string folder) => StoredCheckpoint.RunAsync(Stored, _scratch.PathOf(folder));
}
