using System.CommandLine;
using CellSim.Cli.Terminal;
using CellSim.Input.Diagnostics;

namespace CellSim.Cli.Scenarios;

/// <summary><c>cellsim init</c>: writes the starter scenario, and never over another file.</summary>
internal sealed class InitCommand : CellSimCommand
{
    private readonly Argument<string> _folder = new("DIR")
    {
        Description = "Where to write scenario.yaml.",
        DefaultValueFactory = _ => ".",
    };

    public InitCommand()
        : base("init", "Write a commented starter scenario that runs as it is.", "cellsim init my-study")
    {
        _folder.Validators.Add(PathArguments.RefuseUnknownOption);
        Add(_folder);
    }

    public override async Task ExecuteAsync(ParseResult arguments, UserTerminal terminal, CancellationToken cancellation)
    {
        string folder = arguments.GetRequiredValue(_folder), path = Path.Combine(folder, "scenario.yaml");
        try
        {
            Directory.CreateDirectory(folder);
            await using var file = new FileStream(path, FileMode.CreateNew);
            await file.WriteAsync(ShippedScenarios.Open(ShippedScenarios.Starter).Bytes, CancellationToken.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new Place(path),
                File.Exists(path) ? "It exists already, and is left as it is." : $"It can't be written: {error.Message}",
                "Name another folder.");
        }

        terminal.Log.Information("Wrote {Path:l}. Edit it, then try it with 'cellsim check' and 'cellsim run'.", path);
    }
}
