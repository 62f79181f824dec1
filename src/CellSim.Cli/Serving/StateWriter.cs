using System.Text.Json;
using CellSim.Core.Flexibility;
using CellSim.Engine;
using CellSim.Engine.Outside;

namespace CellSim.Cli.Serving;

/// <summary>Writes the state of a served run, with what its client has chosen to observe.</summary>
internal sealed class StateWriter
{
    private static readonly string[] Parts = ["offer", "result"];

    private readonly List<(Level Level, string[] Quantities)> _observed = [];
    private readonly bool _showsOffer;
    private readonly bool _showsResult;

    /// <param name="choice">The key <c>observe</c>; null for the offer and the result alone.</param>
    /// <exception cref="ArgumentException">It names something that can't be observed.</exception>
    public StateWriter(Message? choice)
    {
        choice?.Allowing([.. Parts, .. Enum.GetValues<Level>().Select(KeyOf)]);
        (_showsOffer, _showsResult) = (choice?.Flag("offer") ?? true, choice?.Flag("result") ?? true);
        foreach (Level level in Enum.GetValues<Level>())
        {
            if (choice?.Texts(KeyOf(level)) is { } quantities)
            {
                Array.ForEach(quantities, quantity => Observer.Require(level, quantity));
                _observed.Add((level, [.. quantities.Distinct()]));
            }
        }
    }

    public static string KeyOf(Level level) => level.ToString().ToLowerInvariant();

    /// <summary>JSON has no NaN, so what is unknown is null.</summary>
    public static void WriteNumber(Utf8JsonWriter json, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumberValue(number + 0.0);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static void WriteNumbers(Utf8JsonWriter json, string key, IReadOnlyDictionary<string, double?> numbers)
    {
        json.WriteStartObject(key);
        foreach ((string name, double? value) in numbers)
        {
            json.WritePropertyName(name);
            WriteNumber(json, value);
        }

        json.WriteEndObject();
    }

    /// <param name="json">Inside the answer's object.</param>
    /// <param name="simulation">At rest.</param>
    public void Write(Utf8JsonWriter json, Simulation simulation)
    {
        json.WriteNumber("step", simulation.NextStep);
        json.WriteString("time", simulation.Time);
        json.WriteBoolean("done", simulation.IsFinished);
        if (_showsOffer)
        {
            Offer? offer = simulation.IsFinished ? null : simulation.Offer;
            json.WriteStartObject("offer");
            json.WritePropertyName("up_kw");
            WriteList(json, offer is null ? [] : offer.UpKw);
            json.WritePropertyName("down_kw");
            WriteList(json, offer is null ? [] : offer.DownKw);
            json.WriteNumber("rebound_kw", offer?.ReboundKw ?? 0);
            json.WriteEndObject();
        }

        if (_showsResult && simulation.LastRow is { } result)
        {
            json.WriteStartObject("result");
            json.WriteString("time", simulation.TimeOf(simulation.NextStep - 1));
            foreach ((string column, double? value) in result)
            {
                json.WritePropertyName(column);
                WriteNumber(json, value);
            }

            json.WriteEndObject();
        }
        else if (_showsResult)
        {
            json.WriteNull("result");
        }

        foreach ((Level level, string[] quantities) in _observed)
        {
            json.WriteStartObject(KeyOf(level));
            foreach (string quantity in quantities)
            {
                json.WritePropertyName(quantity);
                WriteObserved(json, level, quantity, simulation.Observe(level, quantity));
            }

            json.WriteEndObject();
        }
    }

    private static void WriteObserved(Utf8JsonWriter json, Level level, string quantity, double[][] parts)
    {
        bool isCurve = Observer.IsCurve(quantity);
        if (level != Level.Portfolio)
        {
            json.WriteStartArray();
        }

        foreach (double[] values in parts)
        {
            if (isCurve)
            {
                WriteList(json, values);
            }
            else
            {
                WriteNumber(json, values[0]);
            }
        }

        if (level != Level.Portfolio)
        {
            json.WriteEndArray();
        }
    }

    private static void WriteList(Utf8JsonWriter json, ReadOnlySpan<double> values)
    {
        json.WriteStartArray();
        foreach (double value in values)
        {
            WriteNumber(json, value);
        }

        json.WriteEndArray();
    }
}
