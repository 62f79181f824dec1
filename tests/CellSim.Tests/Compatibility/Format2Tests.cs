using System.Text.Json;
using System.Text.Json.Nodes;
using CellSim.Tests.Serving;
using CellSim.Tests.Support;

namespace CellSim.Tests.Compatibility;

/// <summary>What users stored or wrote against format 2 keeps working. The stored files are never changed.</summary>
public sealed class Format2Tests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("checkpoint-2")]
    [InlineData("format-2")]
    public async Task Its_checkpoint_resumes_to_the_results_of_an_uninterrupted_run(string folder)
    {
        string stored = StoredCheckpoint.Folder(folder);

        Assert.Contains("Resuming from 2025-03-01T00:00", await StoredCheckpoint.ResumeAsync(stored, _scratch));

        Assert.All(StoredCheckpoint.Tables(stored), file =>
            StoredCheckpoint.AssertAgree(_scratch.Csv($"whole/{file.Of}"), _scratch.Csv($"resumed/{file.Of}"), file.Names));
    }

    /// <summary>The lines of exchange.jsonl are by turns what a client sent, and what the release answered.</summary>
    [Fact]
    public async Task A_client_of_serve_still_finds_all_that_it_was_answered()
    {
        string stored = StoredCheckpoint.Folder("format-2");
        await using Peer client = await Peer.StartAsync("serve", Path.Combine(stored, "scenario.yaml"), "--connect");

        foreach (string[] turn in File.ReadLines(Path.Combine(stored, "exchange.jsonl")).Chunk(2))
        {
            AssertStillThere(JsonNode.Parse(turn[1]), await client.SendAsync(turn[0]), turn[0]);
        }
    }

    /// <summary>Keys may be added, and results and the words of messages may be corrected.</summary>
    private static void AssertStillThere(JsonNode? released, JsonNode? today, string place)
    {
        Assert.True(released is null || released.GetValueKind() == today?.GetValueKind(), $"{place} is now {today}.");
        switch (released)
        {
            case JsonObject entries:
                foreach ((string key, JsonNode? value) in entries)
                {
                    Assert.True(today!.AsObject().ContainsKey(key), $"{place} lacks {key}.");
                    AssertStillThere(value, today[key], $"{place} {key}");
                }

                break;
            case JsonArray items when !place.EndsWith(" warnings", StringComparison.Ordinal):
                Assert.Equal(items.Count, today!.AsArray().Count);
                Assert.All(items, (item, index) => AssertStillThere(item, today[index], place));
                break;
            case JsonValue when IsFixed(released, place):
                Assert.Equal($"{place} {released}", $"{place} {today}");
                break;
        }
    }

    private static bool IsFixed(JsonNode value, string place) => place.Split(' ')[^1] is var key
        && (value.GetValueKind() == JsonValueKind.String ? key != "message" : key is "step" or "steps" or "id" or "protocol");
}
