namespace CellSim.Tests.Support;

/// <summary>Leaves a run's checkpoints behind, as an interruption would.</summary>
internal static class Interrupted
{
    /// <summary>A folder in the place of a result makes the run fail at its very end, after its last checkpoint.</summary>
    public static async Task RunAsync(string outputFolder, string[] command)
    {
        string obstacle = Path.Combine(outputFolder, "summary.json");
        Directory.CreateDirectory(obstacle);
        Assert.Contains("can't be replaced", (await Tool.RunAsync(command)).Error);
        Directory.Delete(obstacle);
        Assert.NotEmpty(Directory.GetFiles(Path.Combine(outputFolder, "checkpoints")));
    }
}
