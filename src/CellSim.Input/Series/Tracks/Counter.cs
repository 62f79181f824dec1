using System.Text.RegularExpressions;
using CellSim.Input.Diagnostics;
using CellSim.Input.Series.Stamps;

namespace CellSim.Input.Series.Tracks;

/// <summary>Meter readings, which add up energy and may start again from zero.</summary>
internal static partial class Counter
{
    /// <summary>Energy per interval does not rise so often without falling in between.</summary>
    private const int RisesPerFall = 24;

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

        double[] values = [.. timeline.Samples.Select(sample => sample.Value).Where(double.IsFinite)];
        double[] rises = [.. values.Skip(1).Select((value, index) => value - values[index]).Where(rise => rise > 0)];
        int falls = values.Skip(1).Where((value, index) => value < values[index]).Count();
        bool isRamp = rises.Length > 0 && rises.Max() - rises.Min() < 1e-6 * rises[0] && values[0] < 10 * rises[0];
        bool isClear = rises.Length >= RisesPerFall * Math.Max(1, falls) && values.Min() >= 0 && !isRamp;
        if (unit.IsEnergy && (isClear || (CounterWord().IsMatch(header) && rises.Length > falls)))
        {
            reading.Warn(
                0,
                $"Column {name} looks like a cumulative counter, so its differences are read.",
                $"Confirm it with {yes}, or say {no} if it holds energy per interval.");
            return true;
        }

        if (unit.IsEnergy
            ? rises.Length >= 3 * Math.Max(1, 2 * falls)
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
        int[] read = [.. Enumerable.Range(0, samples.Count).Where(index => !double.IsNaN(samples[index].Value))];
        double fastest = read.Skip(1).Select((index, before) => (Now: samples[index], Before: samples[read[before]]))
            .Where(pair => pair.Before.Value > 0 || read.Length < 4)
            .Select(pair => (pair.Now.Value - pair.Before.Value) / (pair.Now.At - pair.Before.At)).DefaultIfEmpty().Max();
        var pieces = new List<Piece>();
        List<int> resets = [], dips = [];
        for (int position = 1, last = read[0]; position < read.Length; position++)
        {
            int index = read[position];
            Sample before = samples[last], now = samples[index];
            double energy = now.Value - before.Value;
            if (energy < 0)
            {
                double after = position + 1 < read.Length ? samples[read[position + 1]].Value : double.NaN;
                if (now.Value > 0.99 * before.Value || (after >= before.Value && after < 1.5 * before.Value))
                {
                    dips.Add(now.Line);
                    continue;
                }

                // A new meter need not start at zero, and then the energy of this interval is unknown.
                resets.Add(now.Line);
                energy = now.Value >= 0 && now.Value <= 2 * fastest * (now.At - before.At) ? now.Value : double.NaN;
            }

            // Beside a range, the reading is that of the range's end.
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

            last = index;
        }

        Report(resets, "The counter starts again here", "That interval counts from zero, or as a gap.", reading);
        Report(dips, "The counter dips here", "Such readings are left out.", reading);
        return pieces.Exists(piece => !piece.IsGap || piece.KnownMean is not null) ? pieces
            : throw reading.Refusal(
                samples[read[0]].Line, "The counter has no two readings that rise or stay level.", "Give more rows.");
    }

    private static void Report(List<int> lines, string what, string consequence, Reading reading)
    {
        if (lines.Count > 0)
        {
            reading.Warn(lines[0], $"{what}{(lines.Count > 1 ? $", and {lines.Count - 1:N0} more times" : "")}.", consequence);
        }
    }

    [GeneratedRegex("counter|cumul|kumul|z(ä|ae|a)hlerstand|meter.?reading|lifetime", RegexOptions.IgnoreCase)]
    private static partial Regex CounterWord();
}
