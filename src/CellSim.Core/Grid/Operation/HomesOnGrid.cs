using System.Numerics;
using CellSim.Core.Flexibility;
using CellSim.Core.Grid.Flow;
using CellSim.Core.Grid.Topology;
using CellSim.Core.Simulation;
using CellSim.Core.Time;

namespace CellSim.Core.Grid.Operation;

/// <summary>A district's grid with its homes on it. It holds the result of the flow that was solved last.</summary>
internal sealed class HomesOnGrid
{
    /// <summary>A smaller share of a limit's largest sensitivity counts as none.</summary>
    private const double NegligibleShare = 1e-3;

    private readonly DistrictSpec _district;
    private readonly GridSpec _spec;
    private readonly TimeGrid _time;
    private readonly Aggregator _homes;
    private readonly int[] _nodes;
    private readonly TableDraw[] _kept;
    private readonly Complex[] _drawsKva;
    private readonly double[] _excess;

    public HomesOnGrid(DistrictSpec district, GridSpec spec, Aggregator homes, TimeGrid time)
    {
        _time = time;
        _district = district;
        _spec = spec;
        _homes = homes;
        _nodes = [.. district.Households.Select(
            home => home.Node ?? throw new ArgumentException($"{home.FullName} has no node."))];
        _kept = [.. spec.Grid.Network.Draws.Where(draw => Factor(draw) is not null)];
        _drawsKva = new Complex[_nodes.Length];
        Flow = new PowerFlow(spec.Grid);
        Limits = new GridLimits(spec.Grid);
        _excess = new double[Limits.Count];
    }

    public int Count => _nodes.Length;

    public PowerFlow Flow { get; }

    public GridLimits Limits { get; }

    /// <summary>Sets the kept loads of the flows that follow.</summary>
    public int Step { get; set; }

    public ReadOnlySpan<double> Excess => _excess;

    public Offer OfferOf(int home) => _homes.Children[home].Offer;

    public GridMeter MeterOf(int home) =>
        _homes.Children[home].Meter ?? throw new InvalidOperationException("A home has no meter.");

    /// <summary>Solves the coming step as it would be with these set points. False if that does not converge.</summary>
    public bool TrySolve(ReadOnlySpan<double> setPointsKw)
    {
        for (int home = 0; home < _drawsKva.Length; home++)
        {
            GridMeter meter = MeterOf(home);
            double kw = setPointsKw[home];
            _drawsKva[home] = kw == 0 ? meter.UndispatchedKva : meter.UndispatchedKva - new Complex(kw, kw * meter.KvarPerKw(kw));
        }

        return SolveDraws();
    }

    /// <summary>Solves one of the meters' readings, which must have a solution.</summary>
    /// <param name="reading">Picks it.</param>
    /// <param name="situation">Names it in the message.</param>
    /// <exception cref="ArithmeticException">It has none.</exception>
    public void Solve(Func<GridMeter, Complex> reading, string situation)
    {
        for (int home = 0; home < _drawsKva.Length; home++)
        {
            _drawsKva[home] = reading(MeterOf(home));
        }

        if (!SolveDraws())
        {
            GridNetwork network = _spec.Grid.Network;
            throw new ArithmeticException(NoConvergence.Explain(network.Name, $"{situation} of {_time.Describe(Step)}", [
                .. _district.Households.Select((home, index) =>
                    ($"{home.Name} at node {network.Nodes[_nodes[index]].Name}", _drawsKva[index].Real)),
                .. _kept.Select(draw => ($"the grid's own at node {network.Nodes[draw.Node].Name}", Scale(draw) * draw.Kw)),
            ]));
        }
    }

    /// <summary>How a limit's excess grows with each home's set point, near the flow solved last.</summary>
    /// <param name="limit">Its index.</param>
    /// <param name="setPointsKw">Those of that flow. They tell which of a home's devices would act.</param>
    /// <param name="perKw">Receives one value per home.</param>
    public void Gradient(int limit, ReadOnlySpan<double> setPointsKw, Span<double> perKw)
    {
        double factor = Limits.Differentiate(Flow, limit), largest = 0;
        for (int home = 0; home < _nodes.Length; home++)
        {
            (double byKw, double byKvar) = Flow.Sensitivity(_nodes[home]);
            double kvarPerKw = setPointsKw[home] == 0 || byKvar == 0 ? 0 : MeterOf(home).KvarPerKw(setPointsKw[home]);
            perKw[home] = -factor * (byKw + (byKvar * kvarPerKw));
            largest = double.MaxNative(largest, Math.Abs(perKw[home]));
        }

        foreach (ref double value in perKw)
        {
            value = Math.Abs(value) < NegligibleShare * largest ? 0 : value;
        }
    }

    private Profile? Factor(TableDraw draw) => draw.IsLoad ? _spec.KeptLoads : _spec.KeptGenerators;

    private double Scale(TableDraw draw) => Factor(draw)?[Step] ?? 0;

    private bool SolveDraws()
    {
        Flow.ClearDraws();
        for (int home = 0; home < _nodes.Length; home++)
        {
            Flow.AddDraw(_nodes[home], _drawsKva[home].Real, _drawsKva[home].Imaginary);
        }

        foreach (TableDraw draw in _kept)
        {
            Flow.AddDraw(draw.Node, Scale(draw) * draw.Kw, Scale(draw) * draw.Kvar);
        }

        if (!Flow.Solve())
        {
            return false;
        }

        Limits.Measure(Flow, _excess);
        return true;
    }
}
