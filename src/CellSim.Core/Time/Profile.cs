namespace CellSim.Core.Time;

/// <summary>
/// One value per step of a run. Households share the values by reference and differ in scale and shift.
/// </summary>
/// <param name="Values">Never changed once shared.</param>
/// <param name="Scale">Multiplies every value.</param>
/// <param name="ShiftSteps">Positive is later. What leaves one end of the run comes back at the other.</param>
internal readonly record struct Profile(double[] Values, double Scale = 1, int ShiftSteps = 0)
{
    public double this[int step]
    {
        get
        {
            int index = step - ShiftSteps;
            if ((uint)index >= (uint)Values.Length)
            {
                index = ((index % Values.Length) + Values.Length) % Values.Length;
            }

            return Scale * Values[index];
        }
    }

    public static Profile Constant(double value, TimeGrid time)
    {
        double[] values = new double[time.Count];
        Array.Fill(values, value);
        return new Profile(values);
    }
}
