using System.Numerics;

namespace CellSim.Core.Grid.Topology;

internal enum BranchKind
{
    Line,
    Transformer,
    Switch,
}

/// <summary>The admittances that give the currents into a branch at both ends from the voltages there.</summary>
internal readonly record struct TwoPort(Complex FromFrom, Complex FromTo, Complex ToFrom, Complex ToTo);

/// <summary>A line or transformer. Its loading is the larger of its two currents, each over its rating.</summary>
/// <param name="Name">As results name it.</param>
/// <param name="Kind">What it is.</param>
/// <param name="From">A transformer's high-voltage node.</param>
/// <param name="To">Equal to <paramref name="From"/> if one end is open.</param>
/// <param name="Admittance">In per unit.</param>
/// <param name="RatedFromPu">The rated current at that end; infinite if there is none.</param>
/// <param name="RatedToPu">Likewise.</param>
internal sealed record Branch(
    string Name, BranchKind Kind, int From, int To, TwoPort Admittance, double RatedFromPu, double RatedToPu)
{
    /// <summary>The permitted loading; 1 is the rating.</summary>
    public double MaxLoading { get; init; } = 1;

    /// <summary>The branch with a switch open at one end. It still draws its charging or no-load current.</summary>
    public Branch OpenAt(int node)
    {
        TwoPort y = Admittance;
        (int closed, Complex own, Complex other, double rated) =
            node == To ? (From, y.FromFrom, y.ToTo, RatedFromPu) : (To, y.ToTo, y.FromFrom, RatedToPu);
        var shunt = new TwoPort(own - (y.FromTo * y.ToFrom / other), 0, 0, 0);
        return this with { From = closed, To = closed, Admittance = shunt, RatedFromPu = rated, RatedToPu = rated };
    }
}
