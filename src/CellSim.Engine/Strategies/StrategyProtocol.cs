using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CellSim.Core.Markets;
using CellSim.Core.Strategies;
using CellSim.Input.Diagnostics;

namespace CellSim.Engine.Strategies;

/// <summary>The lines that CellSim and a strategy program exchange. docs/strategies.md is their specification.</summary>
internal static class StrategyProtocol
{
    public const int Version = 1;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.Default,
    };

    public static string Hello => JsonSerializer.Serialize(new { Type = "hello", Protocol = Version }, Options);

    /// <summary>With only what the program needs.</summary>
    public static string Split(DispatchProblem problem, long id, ProgramNeeds needs)
    {
        var line = new ArrayBufferWriter<byte>();
        using (var to = new Utf8JsonWriter(line))
        {
            to.WriteStartObject();
            to.WriteString("type", "split");
            to.WriteNumber("id", id);
            to.WriteNumber("step", problem.Step);
            to.WriteNumber("step_hours", problem.StepHours);
            to.WriteString("time", problem.Time);
            to.WriteString("district", problem.District);
            to.WriteNumber("request_kw", problem.RequestKw);
            to.WriteNumber("dispatch_kw", problem.DispatchKw);
            needs.Write(to, problem);
            to.WriteEndObject();
        }

        return Encoding.UTF8.GetString(line.WrittenSpan);
    }

    public static string Split(DispatchProblem problem, long id) => JsonSerializer.Serialize(
        new
        {
            Type = "split",
            Id = id,
            problem.Step,
            problem.StepHours,
            problem.Time,
            problem.District,
            problem.RequestKw,
            problem.DispatchKw,
            problem.ForecastKw,
            Offers = problem.Offers.Select((offer, index) => new
            {
                Name = problem.Providers[index],
                UpKw = offer.UpKw.ToArray(),
                DownKw = offer.DownKw.ToArray(),
                offer.ReboundKw,
                offer.OwedKwh,
                offer.StoredKwh,
                offer.UpCostEurPerKwh,
                offer.DownCostEurPerKwh,
            }),
        },
        Options);

    public static string Trade(ChargeProblem problem, long id)
    {
        JsonObject question = JsonSerializer.SerializeToNode(problem, Options)?.AsObject() ?? [];
        question.Insert(0, "type", "trade");
        question.Insert(1, "id", id);
        return question.ToJsonString(Options);
    }

    public static string Save(string? district, long id) =>
        JsonSerializer.Serialize(new { Type = "save", Id = id, District = district }, Options);

    /// <param name="district">Null for the portfolio.</param>
    /// <param name="state">As <see cref="ReadState"/> gave it.</param>
    /// <param name="id">Of this question.</param>
    public static string Restore(string? district, byte[] state, long id) => JsonSerializer.Serialize(
        new { Type = "restore", Id = id, District = district, State = JsonElement.Parse(state) }, Options);

    /// <summary>Returns whether the program offers to save and restore its state, and its needs if it names them.</summary>
    /// <exception cref="FormatException">The line does not confirm this version.</exception>
    public static (bool KeepsState, ProgramNeeds? Needs) ReadHello(string line)
    {
        JsonElement answer = Parse(line);
        return answer.TryGetProperty("protocol", out JsonElement version) && version.GetRawText() == $"{Version}"
            ? (answer.TryGetProperty("state", out JsonElement state) && state.ValueKind == JsonValueKind.True,
                answer.TryGetProperty("needs", out JsonElement needs) ? new ProgramNeeds(needs) : null)
            : throw new FormatException(
                $"It answered the greeting with {Wording.Quote(line)}, and CellSim speaks protocol {Version}.");
    }

    /// <exception cref="FormatException">The line does not repeat the question's id.</exception>
    public static JsonElement ReadAnswer(string line, long id)
    {
        JsonElement answer = Parse(line);
        return answer.TryGetProperty("id", out JsonElement echoed)
            && echoed.GetRawText() == id.ToString(CultureInfo.InvariantCulture)
            ? answer
            : throw new FormatException(
                $"Its answer {Wording.Quote(line)} does not repeat the id {id}. Write exactly one line per question.");
    }

    /// <exception cref="FormatException">The line is no answer to this question.</exception>
    public static double[] ReadSetPoints(string line, long id, int offers)
    {
        if (!ReadAnswer(line, id).TryGetProperty("set_points_kw", out JsonElement list)
            || list.ValueKind != JsonValueKind.Array || list.GetArrayLength() != offers)
        {
            throw new FormatException(
                $"Its answer {Wording.Quote(line)} has no set_points_kw with {offers} numbers, one per offer.");
        }

        return [.. list.EnumerateArray().Select((value, index) => value.ValueKind == JsonValueKind.Number
            ? value.GetDouble()
            : throw new FormatException($"Its set point {index} is {Wording.Quote(value.GetRawText())}, which is no number."))];
    }

    /// <exception cref="FormatException">The line is no answer to this question.</exception>
    public static double ReadTrade(string line, long id) =>
        ReadAnswer(line, id).TryGetProperty("traded_kw", out JsonElement value) && value.ValueKind == JsonValueKind.Number
            ? value.GetDouble()
            : throw new FormatException($"Its answer {Wording.Quote(line)} has no number traded_kw.");

    /// <summary>The state as the program wrote it, in UTF-8, so that no number loses a digit.</summary>
    /// <exception cref="FormatException">The line is no answer to this question.</exception>
    public static byte[] ReadState(string line, long id) => ReadAnswer(line, id).TryGetProperty("state", out JsonElement state)
        ? Encoding.UTF8.GetBytes(state.GetRawText())
        : throw new FormatException($"Its answer {Wording.Quote(line)} has no state.");

    private static JsonElement Parse(string line)
    {
        try
        {
            if (JsonElement.Parse(line) is { ValueKind: JsonValueKind.Object } answer)
            {
                return answer;
            }
        }
        catch (JsonException) when (line.Contains("NaN", StringComparison.Ordinal)
            || line.Contains("Infinity", StringComparison.Ordinal))
        {
            throw new FormatException($"It answered NaN or Infinity: {Wording.Quote(line)}.");
        }
        catch (JsonException)
        {
            // Explained below.
        }

        throw new FormatException(
            $"It wrote {Wording.Quote(line)}, which is no JSON object. Other output belongs on standard error.");
    }
}
