using System.Text.Encodings.Web;
using System.Text.Json;

namespace CellSim.Reporting.Files;

/// <summary>Result files in JSON: indented, with keys in snake case.</summary>
internal static class JsonFile
{
    private static readonly JsonSerializerOptions Options = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Write<T>(ResultFolder folder, string name, T content)
    {
        using FileStream stream = folder.Create(name);
        JsonSerializer.Serialize(stream, content, Options);
        stream.WriteByte((byte)'\n');
    }
}
