namespace CellSim.Tests.Support;

/// <summary>Public data and outside results that are not part of the project. Use it in a skippable test.</summary>
internal static class ReferenceData
{
    private const string Variable = "CELLSIM_REFERENCE_DATA";

    /// <summary>Skips the test if the folder is not set.</summary>
    public static string PathOf(string relativePath)
    {
        string? folder = Environment.GetEnvironmentVariable(Variable);
        Skip.If(string.IsNullOrEmpty(folder), $"Set {Variable} to the folder with data/, scenarios/ and vectors/.");
        return Path.GetFullPath(Path.Combine(folder, relativePath));
    }
}
