using System.Text.Json.Nodes;

namespace CellSim.Tests.Support;

/// <summary>A temporary folder for a test's inputs and results.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("cellsim-").FullName;

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Returns the file's path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public JsonNode Json(string name) => JsonNode.Parse(Read(name))!;

    public Table Csv(string name) => new(PathOf(name));

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
