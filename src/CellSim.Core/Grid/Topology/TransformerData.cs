using System.Numerics;

namespace CellSim.Core.Grid.Topology;

/// <summary>
/// A two-winding transformer: an ideal one on the high-voltage side, then a T circuit with half the short-circuit
/// impedance on either side of the core.
/// </summary>
/// <param name="RatedKva">Of one unit.</param>
/// <param name="HighKv">Rated voltage at the neutral tap.</param>
/// <param name="LowKv">Likewise.</param>
/// <param name="ShortCircuitPercent">The short-circuit voltage.</param>
/// <param name="CopperPercent">Its real part: copper loss over rated power.</param>
internal sealed record TransformerData(
    double RatedKva, double HighKv, double LowKv, double ShortCircuitPercent, double CopperPercent)
{
    public double IronLossKw { get; init; }

    public double NoLoadPercent { get; init; }

    /// <summary>By how much the low-voltage side lags.</summary>
    public double ShiftDegrees { get; init; }

    /// <summary>The voltage that the tap adds to its winding, as a share of the rated one.</summary>
    public Complex Tap { get; init; }

    public bool TapOnLowSide { get; init; }

    public int Parallel { get; init; } = 1;

    /// <summary>Scales the rating, and nothing else.</summary>
    public double Derating { get; init; } = 1;

    public Branch Between(string name, int high, int low, double highNodeKv, double lowNodeKv)
    {
        Complex highWinding = HighKv / highNodeKv * (TapOnLowSide ? 1 : 1 + Tap);
        Complex lowWinding = LowKv / lowNodeKv * (TapOnLowSide ? 1 + Tap : 1);
        Complex ratio = highWinding / lowWinding * Complex.FromPolarCoordinates(1, double.DegreesToRadians(ShiftDegrees));
        double referred = lowWinding.Magnitude * lowWinding.Magnitude / Parallel;
        Complex half = new Complex(CopperPercent, Leg(ShortCircuitPercent, CopperPercent)) / 100 / RatedKva * referred / 2;
        Complex core = new Complex(IronLossKw, -Leg(NoLoadPercent / 100 * RatedKva, IronLossKw)) / referred;
        Complex series = 1 / (half * (2 + (half * core)));
        Complex own = series * (1 + (half * core));
        var admittance = new TwoPort(
            own / (ratio.Magnitude * ratio.Magnitude), -series / Complex.Conjugate(ratio), -series / ratio, own);
        double ratedKva = RatedKva * Parallel * Derating;
        return new Branch(
            name, BranchKind.Transformer, high, low, admittance, ratedKva * highNodeKv / HighKv, ratedKva * lowNodeKv / LowKv);
    }

    private static double Leg(double hypotenuse, double other) =>
        Math.Sqrt(Math.Max(0, (hypotenuse * hypotenuse) - (other * other)));
}
