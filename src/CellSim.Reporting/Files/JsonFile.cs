using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CellSim.Reporting.Files;

/// <summary>Result files in JSON: indented, with keys in snake case.</summary>
internal static class JsonFile
{
    /// <summary>The file in which a command gives its headline figures.</summary>
    public const string SummaryName = "summary.json";

    private static readonly JsonSerializerOptions Options = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>The keys of several objects as one. Null adds nothing.</summary>
    public static JsonObject Merge(params IEnumerable<object?> parts) => new(parts
        .SelectMany(part => JsonSerializer.SerializeToNode(part, Options) as JsonObject ?? [])
        .Select(entry => KeyValuePair.Create(entry.Key, entry.Value?.DeepClone())));

    /// <summary>Does ahead of time what the first writing of a type would do.</summary>
    public static void Prepare<T>()
    {
        Options.MakeReadOnly(populateMissingResolver: true);
        Options.GetTypeInfo(typeof(T));
    }

    public static void Write<T>(ResultFolder folder, string name, T content)
    {
        using FileStream stream = folder.Create(name);
        JsonSerializer.Serialize(stream, content, Options);
        stream.WriteByte((byte)'\n');
    }
}
