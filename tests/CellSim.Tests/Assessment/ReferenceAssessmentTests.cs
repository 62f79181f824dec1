using CellSim.Tests.Support;

namespace CellSim.Tests.Assessment;

public sealed class ReferenceAssessmentTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public async Task Six_batteries_have_the_coverage_of_the_separate_implementation()
    {
        var expected = new Table(ReferenceData.PathOf("vectors/six-batteries-coverage.csv"));

        await Tool.SucceedAsync(
            "assess", ReferenceData.PathOf("scenarios/six-batteries.yaml"), "--detail", "home-1", "--out", _scratch.Root);

        Table actual = _scratch.Csv("coverage.csv");
        Assert.Equal(expected.Texts("provider"), actual.Texts("provider"));
        Assert.All(["total", "up", "down"], column => Close.To(expected.Numbers(column), actual.Numbers(column), 0.0001));
    }

    [SkippableFact]
    public async Task The_measured_battery_is_assessed_from_its_raw_file()
    {
        string yaml = File.ReadAllText(Repository.PathOf("tools/validation/measured-battery.yaml"));
        string path = _scratch.Write("measured.yaml", yaml.Replace("file: data/", $"file: {ReferenceData.PathOf("data")}/"));
        string[] command = ["assess", path, "--out", _scratch.PathOf("out")];

        Assert.DoesNotContain("hardly explains", (await Tool.SucceedAsync(command)).Error);

        // The file's four long gaps last 55.7 h, which is 223 steps. Each touches up to two more, and the file ends 3 h early.
        Assert.InRange(_scratch.Csv("out/coverage.csv").Numbers("gap_steps")[0], 223 + 11, 223 + 8 + 12);
        Assert.Contains(
            "hardly explains", (await Tool.SucceedAsync([.. command, "--set", "series.discharge.down_column=null"])).Error);
    }
}
