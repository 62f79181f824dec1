namespace CellSim.Core.Devices.HeatPumps;

/// <summary>Flow temperature by outdoor temperature: straight between its points, and level beyond the ends.</summary>
/// <param name="Points">At least one, by rising outdoor temperature.</param>
internal sealed record HeatingCurve((double OutdoorC, double FlowC)[] Points)
{
    public double FlowC(double outdoorC)
    {
        (double OutdoorC, double FlowC) colder = Points[0];
        if (outdoorC <= colder.OutdoorC)
        {
            return colder.FlowC;
        }

        foreach ((double OutdoorC, double FlowC) warmer in Points.AsSpan(1))
        {
            if (outdoorC < warmer.OutdoorC)
            {
                double share = (outdoorC - colder.OutdoorC) / (warmer.OutdoorC - colder.OutdoorC);
                return colder.FlowC + (share * (warmer.FlowC - colder.FlowC));
            }

            colder = warmer;
        }

        return colder.FlowC;
    }
}
