using System.Text.RegularExpressions;
using CellSim.Input.Diagnostics;
using CellSim.Input.Series.Stamps;

namespace CellSim.Input.Series.Tracks;

/// <summary>Meter readings, which add up energy and may start again from zero.</summary>
internal static partial class Counter
{
    /// <summary>Energy per interval does not rise so often without falling in between.</summary>
    private const int RisesPerFall = 24;

    /// <summary>So many values on each side tell whether one is a fault.</summary>
    private const int Neighbours = 4;

    /// <summary>As the user says; otherwise by the header and the shape of the values, and never silently.</summary>
    public static bool IsOne(Timeline timeline, string header, Unit unit, Reading reading)
    {
        string name = Wording.Quote(header), yes = reading.Setting("counter", "true"), no = reading.Setting("counter", "false");
        if (reading.Options.IsCounter is { } given)
        {
            return given && !unit.IsEnergy
                ? throw reading.ChoiceRefusal(
                    $"has {unit.Name} in column {name}, and a counter holds energy.",
                    $"Give its unit, such as {reading.Setting("unit", "kWh")}.")
                : given;
        }

        double[] values = [.. timeline.Samples.Select(sample => sample.Value)];
        values = Array.TrueForAll(values, double.IsFinite) ? values : Array.FindAll(values, double.IsFinite);
        (int rises, int falls, bool isClear) = Shape(values);
        isClear = isClear || Shape(WithoutFaults(values)).IsClear;
        if (unit.IsEnergy && (isClear || (CounterWord().IsMatch(header) && rises > falls)))
        {
            reading.Warn(
                0,
                $"Column {name} looks like a cumulative counter, so its differences are read.",
                $"Confirm it with {yes}, or say {no} if it holds energy per interval.");
            return true;
        }

        if (unit.IsEnergy
            ? rises >= 3 * Math.Max(1, 2 * falls)
            : isClear && unit.Quantity is Quantity.Power or Quantity.Ratio)
        {
            reading.Warn(
                0,
                $"Column {name} keeps rising like a cumulative counter, but is not read as one.",
                $"Say {yes}{(unit.IsEnergy ? "" : $" and {reading.Setting("unit", "kWh")}")} if it is one, or else {no}.");
        }

        return false;
    }

    /// <summary>The mean power from each reading to the next.</summary>
    public static List<Piece> Pieces(Timeline timeline, Intervals intervals, Unit unit, Reading reading)
    {
        List<Sample> samples = timeline.Samples;
        List<CounterReading> readings = new CounterReadings(timeline, intervals.Usual, unit, reading).Sound();
        var pieces = new List<Piece>();
        foreach ((int last, (int index, double energy)) in readings.Select(each => each.Index).Zip(readings.Skip(1)))
        {
            Sample before = samples[last], now = samples[index];

            // If the stamp is an interval, the reading belongs to its end.
            (long from, long to) = (before.Until ?? before.At, now.Until ?? now.At);
            (from, to) = reading.Options.Start is null && from < to && (pieces.Count == 0 || pieces[^1].To == from)
                ? (from, to)
                : (pieces.Count > 0 ? pieces[^1].To : before.At, now.At);
            if (to > from)
            {
                double mean = unit.Convert(energy, (double)(to - from) / TimeSpan.TicksPerHour);
                pieces.Add(index == last + 1 && intervals.IsUnbroken(last)
                    ? new Piece(from, to, mean, now.Line)
                    : new Piece(from, to, double.NaN, now.Line) { KnownMean = double.IsNaN(mean) ? null : mean });
            }
        }

        return pieces.Exists(piece => !piece.IsGap || piece.KnownMean is not null) ? pieces
            : throw reading.Refusal(
                samples[readings[0].Index].Line, "The counter has no two readings that rise or stay level.", "Give more rows.");
    }

    /// <summary>It is clearly a counter if it hardly ever falls, unless it is an even ramp from near zero.</summary>
    private static (int Rises, int Falls, bool IsClear) Shape(double[] values)
    {
        (int rises, int falls, double firstRise, double leastRise, double mostRise) = (0, 0, 0, double.MaxValue, 0);
        for (int index = 1; index < values.Length; index++)
        {
            double rise = values[index] - values[index - 1];
            falls += rise < 0 ? 1 : 0;
            if (rise > 0)
            {
                (firstRise, leastRise, mostRise) =
                    (rises++ == 0 ? rise : firstRise, Math.Min(leastRise, rise), Math.Max(mostRise, rise));
            }
        }

        bool isRamp = rises > 0 && mostRise - leastRise < 1e-6 * firstRise && values[0] < 10 * firstRise;
        return (rises, falls, rises >= RisesPerFall * Math.Max(1, falls) && values.Min() >= 0 && !isRamp);
    }

    /// <summary>Without zeros and, if the rest mostly rises, without values far from their neighbours' median.</summary>
    private static double[] WithoutFaults(double[] values)
    {
        double[] rest = values.Contains(0) ? [.. values.Where(value => value != 0)] : values;
        bool FitsNeighbours(double value, int index)
        {
            double[] around = rest[Math.Max(0, index - Neighbours)..Math.Min(rest.Length, index + Neighbours + 1)];
            Array.Sort(around);
            return value / around[around.Length / 2] is >= 0.5 and <= 2;
        }

        (int rises, int falls, bool isClear) = Shape(rest);
        return isClear || rises < 1.5 * falls ? rest : [.. rest.Where(FitsNeighbours)];
    }

    [GeneratedRegex("counter|cumul|kumul|z(ä|ae|a)hlerstand|meter.?reading|lifetime", RegexOptions.IgnoreCase)]
    private static partial Regex CounterWord();
}
