using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>
/// A national imbalance like Germany's: an error that fades within hours on top of one that lasts for days, with
/// calm and rough spells that give it heavy tails.
/// </summary>
internal static class ImbalanceProfile
{
    private const double MeanKw = 58_000;
    private const double BriefErrorKw = 465_000;
    private const double LastingErrorKw = 225_000;
    private const double Roughness = 0.3;

    /// <summary>In kW, positive when the system is short.</summary>
    public static double[] Generate(CalendarYear year, SeededRandom chance)
    {
        var brief = new Drift(chance, memoryHours: 1.1);
        var lasting = new Drift(chance, memoryHours: 50);
        var spells = new Drift(chance, memoryHours: 12);
        double[] power = new double[year.Count];
        for (int step = 0; step < power.Length; step++)
        {
            double errorKw = (BriefErrorKw * brief.Next()) + (LastingErrorKw * lasting.Next());
            power[step] = MeanKw + (errorKw * Math.Exp(Roughness * spells.Next()));
        }

        return power;
    }
}
