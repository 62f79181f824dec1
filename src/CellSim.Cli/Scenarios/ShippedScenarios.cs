using CellSim.Input.Files;

namespace CellSim.Cli.Scenarios;

/// <summary>The files of scenarios/, which the tool carries inside it.</summary>
internal static class ShippedScenarios
{
    public const string Town = "town.yaml";
    public const string Starter = "starter.yaml";

    public static InputFile Open(string name)
    {
        using Stream resource = typeof(ShippedScenarios).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The tool was built without {name}.");
        byte[] bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return new InputFile($"built-in {name}", bytes) { IsOnDisk = false };
    }
}
