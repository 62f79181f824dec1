using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using CellSim.Core.Strategies;
using CellSim.Input.Diagnostics;

namespace CellSim.Cli.Strategies;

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

    public static string Split(DispatchProblem problem, long id) => JsonSerializer.Serialize(
        new
        {
            Type = "split",
            Id = id,
            problem.Step,
            problem.StepHours,
            problem.District,
            problem.DispatchKw,
            problem.ForecastKw,
            Offers = problem.Offers.Select((offer, index) => new
            {
                Name = problem.Providers[index],
                UpKw = offer.UpKw.ToArray(),
                DownKw = offer.DownKw.ToArray(),
                offer.ReboundKw,
                offer.OwedKwh,
                offer.UpCostEurPerKwh,
                offer.DownCostEurPerKwh,
            }),
        },
        Options);

    /// <exception cref="FormatException">The line does not confirm this version.</exception>
    public static void ReadHello(string line)
    {
        using JsonDocument answer = Parse(line);
        if (!answer.RootElement.TryGetProperty("protocol", out JsonElement version) || version.GetRawText() != $"{Version}")
        {
            throw new FormatException(
                $"It answered the greeting with {Wording.Quote(line)}, and CellSim speaks protocol {Version}.");
        }
    }

    /// <exception cref="FormatException">The line is no answer to this question.</exception>
    public static void ReadSetPoints(string line, long id, Span<double> setPointsKw)
    {
        using JsonDocument answer = Parse(line);
        if (!answer.RootElement.TryGetProperty("id", out JsonElement echoed)
            || echoed.GetRawText() != id.ToString(CultureInfo.InvariantCulture))
        {
            throw new FormatException(
                $"Its answer {Wording.Quote(line)} does not repeat the id {id}. Write exactly one line per question.");
        }

        if (!answer.RootElement.TryGetProperty("set_points_kw", out JsonElement list)
            || list.ValueKind != JsonValueKind.Array || list.GetArrayLength() != setPointsKw.Length)
        {
            throw new FormatException(
                $"Its answer {Wording.Quote(line)} has no set_points_kw with {setPointsKw.Length} numbers, one per offer.");
        }

        foreach ((int index, JsonElement value) in list.EnumerateArray().Index())
        {
            setPointsKw[index] = value.ValueKind == JsonValueKind.Number
                ? value.GetDouble()
                : throw new FormatException($"Its set point {index} is {Wording.Quote(value.GetRawText())}, which is no number.");
        }
    }

    private static JsonDocument Parse(string line)
    {
        try
        {
            var document = JsonDocument.Parse(line);
            if (document.RootElement.ValueKind == JsonValueKind.Object)
            {
                return document;
            }

            document.Dispose();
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
