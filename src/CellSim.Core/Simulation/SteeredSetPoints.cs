using CellSim.Core.Flexibility;

namespace CellSim.Core.Simulation;

/// <summary>Changes the set points of another program as little as it takes for them to add up to something else.</summary>
internal static class SteeredSetPoints
{
    /// <summary>First shrinks those that stand against the change. Only what is still lacking then moves any other.</summary>
    /// <param name="wantedKw">Each inside its offer.</param>
    /// <param name="sumKw">Inside the sum of the offers.</param>
    /// <param name="offers">One for each set point.</param>
    public static double[] FittedTo(double[] wantedKw, double sumKw, ReadOnlySpan<Offer> offers)
    {
        double changeKw = sumKw - wantedKw.Sum();
        if (Math.Abs(changeKw) < Offer.NegligibleKw)
        {
            return wantedKw;
        }

        double[] fittedKw = [.. wantedKw], limitsKw = new double[offers.Length];
        MoveToward([.. wantedKw.Select(kw => kw * changeKw < 0 ? 0 : kw)], fittedKw, sumKw);
        for (int index = 0; index < offers.Length; index++)
        {
            limitsKw[index] = offers[index].Toward(changeKw)[0];
        }

        MoveToward(limitsKw, fittedKw, sumKw);
        return fittedKw;
    }

    /// <summary>Moves all set points the same share of the way to their limits, until they make up a sum or get there.</summary>
    public static void MoveToward(double[] limitsKw, double[] setPointsKw, double sumKw)
    {
        double lackingKw = sumKw - setPointsKw.Sum(), roomKw = limitsKw.Sum() - setPointsKw.Sum();
        if (Math.Abs(lackingKw) < Offer.NegligibleKw || Math.Abs(roomKw) < Offer.NegligibleKw)
        {
            return;
        }

        double share = Math.Clamp(lackingKw / roomKw, 0, 1);
        for (int index = 0; index < setPointsKw.Length; index++)
        {
            setPointsKw[index] += share * (limitsKw[index] - setPointsKw[index]);
        }
    }

    /// <summary>How many of those that were given did not come through.</summary>
    public static int CountChanged(double[] wantedKw, ReadOnlySpan<SetPoint> sent)
    {
        int changed = 0;
        for (int index = 0; index < sent.Length; index++)
        {
            changed += wantedKw[index] != 0 && Math.Abs(sent[index].DispatchKw - wantedKw[index]) > Rounding.Kw ? 1 : 0;
        }

        return changed;
    }
}
