using CellSim.Core.Flexibility;

namespace CellSim.Core.Assessment;

/// <summary>A series for up and one for down, which is negative.</summary>
internal sealed class UpAndDown(int count)
{
    public double[] Up { get; } = new double[count];

    public double[] Down { get; } = new double[count];

    public void Set(int index, Offer offer, Index entry) => (Up[index], Down[index]) = (offer.UpKw[entry], offer.DownKw[entry]);

    /// <summary>
    /// Sets the areas under duration against power. That curve is a staircase with a tread per entry, so the sum is exact.
    /// </summary>
    public void SetAreas(int index, Offer offer, double stepHours) =>
        (Up[index], Down[index]) = (stepHours * offer.UpKw.ToArray().Sum(), stepHours * offer.DownKw.ToArray().Sum());

    public void Add(UpAndDown other, int times)
    {
        for (int index = 0; index < Up.Length; index++)
        {
            Up[index] += times * other.Up[index];
            Down[index] += times * other.Down[index];
        }
    }
}

/// <summary>What is kept of a provider's curves over a period. All of it adds up, since the curves do.</summary>
/// <param name="steps">Of the period.</param>
/// <param name="samples">The number of <see cref="AreaSamples"/>.</param>
/// <param name="oneStepKw">See <see cref="OneStepKw"/>.</param>
internal sealed class Potential(int steps, int samples, UpAndDown[] oneStepKw)
{
    public int Devices { get; set; }

    /// <summary>The one-step offer in each <see cref="AssessmentCase"/>. A device's equal cases share an entry.</summary>
    public UpAndDown[] OneStepKw { get; } = oneStepKw;

    /// <summary>The largest power that can be held for 15 minutes, or for one step if that is longer.</summary>
    public UpAndDown LargestKw { get; } = new(steps);

    /// <summary>Per step, how many of its devices lack data.</summary>
    public int[] DevicesInGap { get; } = new int[steps];

    public UpAndDown AreaKwh { get; } = new(samples);

    /// <summary>Per sample, how many of its devices have a gap in their horizon.</summary>
    public int[] DevicesCutShort { get; } = new int[samples];

    /// <summary>The areas of the 100 % and the 50 % reference.</summary>
    public UpAndDown ReferenceAreaKwh { get; } = new(2);

    /// <summary>True if none of its devices has data. Where only some lack it, they just offer nothing.</summary>
    public bool IsInGap(int step) => Devices > 0 && DevicesInGap[step] == Devices;

    public void Add(Potential other, int times = 1)
    {
        Devices += times * other.Devices;
        foreach ((UpAndDown sum, UpAndDown part) in OneStepKw.Zip(other.OneStepKw))
        {
            sum.Add(part, times);
        }

        LargestKw.Add(other.LargestKw, times);
        AreaKwh.Add(other.AreaKwh, times);
        ReferenceAreaKwh.Add(other.ReferenceAreaKwh, times);
        Add(DevicesInGap, other.DevicesInGap, times);
        Add(DevicesCutShort, other.DevicesCutShort, times);
    }

    private static void Add(int[] sum, int[] part, int times)
    {
        for (int index = 0; index < sum.Length; index++)
        {
            sum[index] += times * part[index];
        }
    }
}
