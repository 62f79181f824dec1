using System.Runtime.CompilerServices;

namespace CellSim.Core.Schedules;

/// <summary>
/// A network whose arcs multiply what they carry by a gain, such as an efficiency or a COP. <see cref="NetworkSimplex"/> looks
/// for its cheapest flow, and <see cref="IsOptimal"/> proves that without trusting the search.
/// </summary>
internal sealed class GainNetwork
{
    /// <summary>For the proof: in kWh for limits and balances, and in euros for what an arc could save.</summary>
    private const double Tolerance = 1e-7;

    private Node[] _nodes = [];
    private Arc[] _arcs = new Arc[64];
    private double[] _unserved = [];
    private int _arcCount;

    /// <summary>The last node. It stands for a source or sink without limit, whose price is zero.</summary>
    public int Outside { get; private set; }

    public Span<Node> Nodes => _nodes.AsSpan(0, Outside + 1);

    public Span<Arc> Arcs => _arcs.AsSpan(0, _arcCount);

    /// <summary>Starts a new network with so many nodes beside the outside.</summary>
    public void Clear(int nodes)
    {
        (Outside, _arcCount) = (nodes, 0);
        if (_nodes.Length <= nodes)
        {
            (_nodes, _unserved) = (new Node[nodes + 1], new double[nodes + 1]);
        }

        Nodes.Fill(new Node { FirstOut = -1, FirstIn = -1, Slack = -1 });
    }

    /// <summary>Adds an arc, and returns its number. Its limit and its cost per unit refer to what it takes.</summary>
    public int Add(int from, int to, double gain, double most, double cost)
    {
        if (_arcCount == _arcs.Length)
        {
            Array.Resize(ref _arcs, 2 * _arcCount);
        }

        _arcs[_arcCount] = new Arc
        {
            From = from,
            To = to,
            Gain = gain,
            Most = most,
            Cost = cost,
            NextOut = _nodes[from].FirstOut,
            NextIn = _nodes[to].FirstIn,
        };
        return _nodes[from].FirstOut = _nodes[to].FirstIn = _arcCount++;
    }

    /// <summary>Needed for each node.</summary>
    /// <param name="node">Its number.</param>
    /// <param name="demand">How much more must arrive than leave.</param>
    /// <param name="slack">The arc that balances it when the search starts. From every node, these must lead outside.</param>
    public void SetNode(int node, double demand, int slack) => (_nodes[node].Demand, _nodes[node].Slack) = (demand, slack);

    public double Taken(int arc) => _arcs[arc].Flow;

    public double Delivered(int arc) => _arcs[arc].Flow * _arcs[arc].Gain;

    /// <summary>What one more unit on an arc costs, at the prices of its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReducedCost(in Arc arc) => arc.Cost + _nodes[arc.From].Price - (arc.Gain * _nodes[arc.To].Price);

    /// <summary>
    /// True if every arc keeps its limits, every node is balanced, and at the nodes' prices no arc could save by carrying more or
    /// less. A value that is no number fails.
    /// </summary>
    public bool IsOptimal()
    {
        bool holds = true;
        Array.Clear(_unserved);
        foreach (ref readonly Arc arc in Arcs)
        {
            _unserved[arc.From] += arc.Flow;
            _unserved[arc.To] -= arc.Flow * arc.Gain;
            double cost = ReducedCost(arc);
            holds &= arc.Flow >= -Tolerance && arc.Flow <= arc.Most + Tolerance;
            holds &= cost * (cost > 0 ? arc.Flow : arc.Flow - arc.Most) <= Tolerance;
        }

        for (int node = 0; node < Outside; node++)
        {
            holds &= Math.Abs(_nodes[node].Demand + _unserved[node]) <= Tolerance;
        }

        return holds;
    }

    public struct Arc
    {
        public int From;
        public int To;

        /// <summary>The next arc with the same start, and the next with the same end; -1 after the last.</summary>
        public int NextOut;
        public int NextIn;
        public double Gain;
        public double Most;
        public double Cost;
        public double Flow;

        /// <summary>True while it is a node's slack arc. All other arcs are empty or full.</summary>
        public bool IsSlack;

        /// <summary>True while it is listed as touching the branch of <see cref="SlackForest"/>.</summary>
        public bool IsListed;
    }

    public struct Node
    {
        public int FirstOut;
        public int FirstIn;

        /// <summary>The arc that balances it.</summary>
        public int Slack;
        public double Demand;

        /// <summary>What one more unit of demand here would cost.</summary>
        public double Price;
    }
}
