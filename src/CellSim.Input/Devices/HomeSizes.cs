using CellSim.Input.Diagnostics;
using CellSim.Input.Yaml;

namespace CellSim.Input.Devices;

/// <summary>Warns of sizes that no home has, which mostly come from mixing up W and kW. A large site may mean them.</summary>
internal static class HomeSizes
{
    private const double LargestKw = 250;
    private const double LargestKwh = 1000;
    private const double SmallestPeakKw = 0.02;
    private const double SmallestTankL = 5;

    /// <param name="profile">A load, PV output or heat demand.</param>
    /// <param name="what">Which of them, for the message.</param>
    public static Drawn<DrawnProfile> Checked(Drawn<DrawnProfile> profile, string what) => home =>
    {
        DrawnProfile drawn = profile(home);
        double peakKw = drawn.Profile.Scale * Math.Max(drawn.Source.Max, -drawn.Source.Min);

        // A short run may well see no sun and no cold, but a home always draws something.
        if (peakKw > LargestKw || (what == "load" && peakKw is > 0 and < SmallestPeakKw))
        {
            home.Findings.Warn(
                drawn.Place,
                $"With the series {Wording.Quote(drawn.SeriesName)}, a home's {what} "
                + (peakKw > LargestKw ? $"exceeds {LargestKw} kW" : $"stays under {1000 * SmallestPeakKw} W")
                + ", which is implausible.",
                "Check the series' unit and the scale.");
        }

        return drawn;
    };

    /// <summary>A device's size, or a range of it, whose key ends in its unit.</summary>
    public static Drawn<double> Read(Value? value, string owner)
    {
        (double largest, string unit) = value?.Key.EndsWith("kwh", StringComparison.Ordinal) == true
            ? (LargestKwh, "kWh")
            : (LargestKw, "kW");
        return ReadAndWarn(
            value,
            owner,
            size => size > largest,
            $"exceeds {largest} {unit}, which is implausible for a home.",
            $"Check that it is in {unit}, not {unit[1..]}.");
    }

    /// <summary>A tank's volume, or a range of it. Zero stands for no tank.</summary>
    public static Drawn<double> ReadLitres(Value value, string owner) => ReadAndWarn(
        value,
        owner,
        litres => litres is > 0 and < SmallestTankL,
        $"is under {SmallestTankL} l, which is implausible for a tank.",
        "Check that it is in litres, not m³.");

    /// <summary>The warning's cause is the key, followed by <paramref name="doubt"/>.</summary>
    private static Drawn<double> ReadAndWarn(
        Value? value, string owner, Func<double, bool> isImplausible, string doubt, string remedy)
    {
        Drawn<double> size = Ranges.Size(value, owner, NumberRule.NonNegative, 0);
        return home =>
        {
            double drawn = size(home);
            if (value is not null && isImplausible(drawn))
            {
                home.Findings.Warn(value.Place, $"{value.Key} {doubt}", remedy);
            }

            return drawn;
        };
    }
}
