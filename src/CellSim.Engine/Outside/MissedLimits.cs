using CellSim.Core;
using CellSim.Core.Simulation;
using CellSim.Input.Diagnostics;

namespace CellSim.Engine.Outside;

/// <summary>The steps in which a district's meters ended up beyond the power limits that another program gave it.</summary>
/// <param name="Steps">How many there were.</param>
/// <param name="Worst">The largest excess, with its district and step.</param>
internal readonly record struct MissedLimits(int Steps, (double Kw, int District, int Step) Worst)
{
    public MissedLimits After(PortfolioStep step, IReadOnlyDictionary<int, (double LeastKw, double MostKw)> limits)
    {
        MissedLimits after = this;
        foreach ((int district, (double leastKw, double mostKw)) in limits)
        {
            double drawKw = step.Districts[district].Outcome.ActualKw, excessKw = Math.Max(drawKw - mostKw, leastKw - drawKw);
            if (excessKw > Rounding.Kw)
            {
                after = new(Steps + 1, excessKw > after.Worst.Kw ? (excessKw, district, step.Step) : after.Worst);
            }
        }

        return after;
    }

    public string[] Warnings(PortfolioSpec spec) => Steps == 0 ? [] :
    [
        $"A district's largest import or export was exceeded in {Steps:N0} of the steps, at most by {Worst.Kw:G4} kW, in "
        + $"{Wording.Quote(spec.Districts[Worst.District].Name)} in {spec.Time.Describe(Worst.Step)}. A limit holds only as far "
        + "as the homes offer and deliver.",
    ];
}
