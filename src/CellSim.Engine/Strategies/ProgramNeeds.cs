using System.Text.Json;
using CellSim.Core.Flexibility;
using CellSim.Core.Strategies;
using CellSim.Input.Diagnostics;

namespace CellSim.Engine.Strategies;

/// <summary>
/// What a strategy program reads, if its greeting says so. It then gets only that, as one list per quantity, which is much faster
/// to write and to parse than an object per offer.
/// </summary>
internal sealed class ProgramNeeds
{
    private const string Forecast = "forecast_kw";

    /// <summary>Each writes one provider's entry.</summary>
    private static readonly OrderedDictionary<string, Action<Utf8JsonWriter, DispatchProblem, int>> Columns = new()
    {
        ["name"] = (to, problem, index) => to.WriteStringValue(problem.Providers[index]),
        ["one_step_kw"] = (to, problem, index) =>
            to.WriteNumberValue(problem.DispatchKw > 0 ? problem.Offers[index].UpKw[0] : problem.Offers[index].DownKw[0]),
        ["one_step_up_kw"] = Number(offer => offer.UpKw[0]),
        ["one_step_down_kw"] = Number(offer => offer.DownKw[0]),
        ["up_kw"] = (to, problem, index) => WriteList(to, problem.Offers[index].UpKw),
        ["down_kw"] = (to, problem, index) => WriteList(to, problem.Offers[index].DownKw),
        ["rebound_kw"] = Number(offer => offer.ReboundKw),
        ["owed_kwh"] = Number(offer => offer.OwedKwh),
        ["stored_kwh"] = Number(offer => offer.StoredKwh),
        ["up_cost_eur_per_kwh"] = Number(offer => offer.UpCostEurPerKwh),
        ["down_cost_eur_per_kwh"] = Number(offer => offer.DownCostEurPerKwh),
    };

    private readonly string[] _names;

    /// <exception cref="FormatException">It is no list of known names.</exception>
    public ProgramNeeds(JsonElement needs)
    {
        string known = string.Join(", ", Columns.Keys.Append(Forecast));
        _names = needs.ValueKind == JsonValueKind.Array
            ? [.. needs.EnumerateArray().Select(need => need.ToString()).Distinct()]
            : throw new FormatException($"The \"needs\" in its greeting is no list. Give a list with any of {known}.");
        if (Array.Find(_names, name => name != Forecast && !Columns.ContainsKey(name)) is { } unknown)
        {
            throw new FormatException($"Its greeting needs {Wording.Quote(unknown)}, which is unknown. Choose from {known}.");
        }
    }

    /// <summary>Writes the fields of a question that depend on the needs.</summary>
    public void Write(Utf8JsonWriter to, DispatchProblem problem)
    {
        if (_names.Contains(Forecast))
        {
            to.WritePropertyName(Forecast);
            WriteList(to, [.. problem.ForecastKw]);
        }

        to.WriteStartObject("columns");
        foreach (string name in _names)
        {
            if (Columns.TryGetValue(name, out Action<Utf8JsonWriter, DispatchProblem, int>? writeEntry))
            {
                to.WriteStartArray(name);
                for (int index = 0; index < problem.Offers.Count; index++)
                {
                    writeEntry(to, problem, index);
                }

                to.WriteEndArray();
            }
        }

        to.WriteEndObject();
    }

    private static Action<Utf8JsonWriter, DispatchProblem, int> Number(Func<Offer, double> of) =>
        (to, problem, index) => to.WriteNumberValue(of(problem.Offers[index]));

    private static void WriteList(Utf8JsonWriter to, ReadOnlySpan<double> values)
    {
        to.WriteStartArray();
        foreach (double value in values)
        {
            to.WriteNumberValue(value);
        }

        to.WriteEndArray();
    }
}
