using CellSim.Cli;

namespace CellSim.Tests.Support;

/// <summary>What a command line gave.</summary>
internal sealed record ToolResult(int Status, string Output, string Error);

/// <summary>Runs <c>cellsim</c> inside the test's process.</summary>
internal static class Tool
{
    public static Task<ToolResult> RunAsync(params string[] args) => RunAsync(args, CancellationToken.None);

    public static async Task<ToolResult> RunAsync(string[] args, CancellationToken cancellation)
    {
        using StringWriter output = new(), error = new();
        int status = await CellSimApp.RunAsync(args, output, error, interactive: false, cancellation);
        return new ToolResult(status, output.ToString(), error.ToString());
    }

    /// <summary>Fails the test, with the tool's message, unless the command succeeds.</summary>
    public static async Task<ToolResult> SucceedAsync(params string[] args)
    {
        ToolResult result = await RunAsync(args);
        Assert.True(result.Status == 0, result.Error);
        return result;
    }

    /// <summary>Fails the test unless the command is refused as bad input, cleanly. Returns the message.</summary>
    public static async Task<string> RefusedAsync(params string[] args)
    {
        ToolResult result = await RunAsync(args);
        Assert.True(result.Status == 2, $"Exit status {result.Status}: {result.Error}");
        Assert.DoesNotContain("   at ", result.Error);
        Assert.DoesNotContain("Exception", result.Error);
        return result.Error;
    }
}
