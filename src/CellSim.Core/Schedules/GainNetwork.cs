using System.Numerics;
using System.Runtime.CompilerServices;

namespace CellSim.Core.Schedules;

/// <summary>
/// The cheapest flow in a network whose arcs multiply what they carry by a gain, by the dual simplex method.
/// </summary>
/// <remarks>
/// Each node is balanced by one arc of its own, the basic arc, whose other end is the node's parent. All other arcs are empty or
/// full, whichever is cheaper at the nodes' prices. Following the parents leads outside, or into a loop whose gains don't cancel.
/// While a basic arc lies beyond its bounds:
/// 1. Collect the nodes that it balances, directly or through others.
/// 2. Move their prices together. Each arc that this makes worth filling or emptying takes over part of the excess.
/// 3. The arc that takes over the last of it becomes basic, and the old one stays at its bound.
/// </remarks>
internal sealed class GainNetwork
{
    private const double RoundingFlow = 1e-10;

    /// <summary>An arc with less effect than this share of its ends' weights closes a loop whose gains cancel.</summary>
    private const double RoundingEffect = 1e-9;

    /// <summary>For the final check of balances and prices.</summary>
    private const double Tolerance = 1e-7;

    private const int MostPivotsPerNode = 50;

    private Node[] _nodes = [];
    private Arc[] _arcs = new Arc[64];
    private Candidate[] _candidates = [];
    private int[] _branch = [];
    private int _arcCount;

    /// <summary>Stands for a source or sink without limit, whose price is zero.</summary>
    public int Outside { get; private set; }

    /// <summary>Starts a new network with so many nodes.</summary>
    public void Clear(int nodes)
    {
        (Outside, _arcCount) = (nodes, 0);
        if (_nodes.Length <= nodes)
        {
            (_nodes, _branch) = (new Node[nodes + 1], new int[nodes]);
        }

        _nodes.AsSpan(0, nodes + 1).Fill(new Node { FirstOut = -1, FirstIn = -1, Basic = -1 });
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
    /// <param name="basic">The arc that balances it at the start. From every node, these must lead outside.</param>
    public void SetNode(int node, double demand, int basic)
    {
        _nodes[node].Demand = demand;
        Attach(node, basic);
    }

    public double Taken(int arc) => _arcs[arc].Flow;

    public double Delivered(int arc) => _arcs[arc].Flow * _arcs[arc].Gain;

    /// <summary>False if there is no solution, or rounding has spoilt it.</summary>
    public bool Solve()
    {
        Start();
        (int pivotsLeft, int stride) = (MostPivotsPerNode * Outside, Stride(Outside));
        for (int node = 0, sound = 0; sound < Outside; node += node + stride < Outside ? stride : stride - Outside)
        {
            ref Arc basic = ref _arcs[_nodes[node].Basic];
            sound++;
            if (basic.Flow < -RoundingFlow || basic.Flow > basic.Most + RoundingFlow)
            {
                sound = 0;
                if (pivotsLeft-- == 0 || !Pivot(node))
                {
                    return false;
                }
            }
        }

        return IsOptimal();
    }

    /// <summary>
    /// A step that visits every node once, scattered over the network. Mending neighbours one after the other takes three times
    /// as
    /// many pivots.
    /// </summary>
    private static int Stride(int nodes)
    {
        int stride = (int)(0.38 * nodes);
        while (BigInteger.GreatestCommonDivisor(stride, nodes) != 1)
        {
            stride++;
        }

        return stride;
    }

    /// <summary>Sets the prices and flows that follow from the first basic arcs.</summary>
    private void Start()
    {
        if (_candidates.Length < _arcCount)
        {
            _candidates = new Candidate[_arcs.Length];
        }

        int count = 0;
        for (int node = 0; node < Outside; node++)
        {
            _branch[count] = node;
            count += _nodes[node].Parent == Outside ? 1 : 0;
        }

        foreach (int node in _branch.AsSpan(0, Collect(count, out _)))
        {
            ref Node each = ref _nodes[node];
            each.Price = (_arcs[each.Basic].Cost * each.FlowPerDemand) + (each.ParentPerDemand * _nodes[each.Parent].Price);
            (each.Lacking, each.Weight) = (each.Demand, 0);
        }

        foreach (ref Arc arc in _arcs.AsSpan(0, _arcCount))
        {
            arc.IsTouched = false;
            if (!arc.IsBasic && ReducedCost(arc) < 0)
            {
                arc.Flow = arc.Most;
                _nodes[arc.From].Lacking += arc.Most;
                _nodes[arc.To].Lacking -= arc.Most * arc.Gain;
            }
        }

        Settle(Outside);
    }

    private bool Pivot(int root)
    {
        Node[] nodes = _nodes;
        ref Arc leaving = ref _arcs[nodes[root].Basic];
        double bound = leaving.Flow < 0 ? 0 : leaving.Most;

        // A node's weight is what a unit of demand there adds to the demand at the root, with the sign that makes it helpful.
        double loopScale = nodes[root].LoopScale == 0 ? 1 : nodes[root].LoopScale;
        double excess = (bound - leaving.Flow) / (nodes[root].FlowPerDemand * loopScale);
        (_branch[0], nodes[root].Weight, excess) = (root, Math.Sign(excess), Math.Abs(excess));
        int size = Collect(1, out int touched);
        Span<Candidate> candidates = Helpful(touched);
        if (candidates.IsEmpty)
        {
            return false;
        }

        Candidate next;
        while (true)
        {
            int nearest = 0;
            for (int index = 1; index < candidates.Length; index++)
            {
                nearest = candidates[index].PriceMove < candidates[nearest].PriceMove ? index : nearest;
            }

            next = candidates[nearest];
            ref Arc arc = ref _arcs[next.Arc];
            double change = excess / Math.Abs(next.Effect);
            if (change <= arc.Most + RoundingFlow || candidates.Length == 1)
            {
                Move(ref arc, Math.CopySign(change, next.Effect));
                break;
            }

            Move(ref arc, Math.CopySign(arc.Most, next.Effect));
            excess -= arc.Most * Math.Abs(next.Effect);
            candidates[nearest] = candidates[^1];
            candidates = candidates[..^1];
        }

        Settle(size);
        (leaving.Flow, leaving.IsBasic) = (bound, false);
        Exchange(root, next.Arc);
        foreach (int node in _branch.AsSpan(0, size))
        {
            nodes[node].Price -= next.PriceMove * nodes[node].Weight;
            nodes[node].Weight = 0;
        }

        return true;
    }

    /// <summary>
    /// Extends the first nodes of the branch by all that they balance, parents before children, and returns its size. The other
    /// arcs that touch it become the first candidates.
    /// </summary>
    private int Collect(int size, out int touched)
    {
        (Node[] nodes, Arc[] arcs, int[] branch, Candidate[] candidates) = (_nodes, _arcs, _branch, _candidates);
        int found = 0;
        for (int index = 0; index < size; index++)
        {
            ref Node node = ref nodes[branch[index]];
            for (int way = 0; way < 2; way++)
            {
                for (int arc = way == 0 ? node.FirstOut : node.FirstIn; arc >= 0;)
                {
                    ref Arc each = ref arcs[arc];
                    int end = way == 0 ? each.To : each.From;
                    ref Node other = ref nodes[end];
                    if (!each.IsBasic)
                    {
                        candidates[found].Arc = arc;
                        found += each.IsTouched ? 0 : 1;
                        each.IsTouched = true;
                    }
                    else if (other.Basic == arc && end != branch[0])
                    {
                        (branch[size++], other.Weight) = (end, node.Weight * other.ParentPerDemand);
                    }

                    arc = way == 0 ? each.NextOut : each.NextIn;
                }
            }
        }

        touched = found;
        return size;
    }

    /// <summary>Keeps those of the touched arcs that lessen the excess when they leave their bound.</summary>
    private Span<Candidate> Helpful(int touched)
    {
        int count = 0;
        for (int index = 0; index < touched; index++)
        {
            int number = _candidates[index].Arc;
            ref Arc arc = ref _arcs[number];
            arc.IsTouched = false;
            (double atFrom, double atTo) = (_nodes[arc.From].Weight, arc.Gain * _nodes[arc.To].Weight);
            double effect = atFrom - atTo;
            if ((arc.Flow == 0 ? effect : -effect) > RoundingEffect * Math.Abs(atFrom) && arc.Most > 0)
            {
                _candidates[count++] = new Candidate(number, effect, double.MaxNative(0, ReducedCost(arc) / effect));
            }
        }

        return _candidates.AsSpan(0, count);
    }

    /// <summary>Changes an arc's flow. Ends in the branch are balanced later, all in one pass, and others at once.</summary>
    private void Move(ref Arc arc, double change)
    {
        arc.Flow += change;
        foreach ((int node, double demand) in (ReadOnlySpan<(int, double)>)[(arc.From, change), (arc.To, -change * arc.Gain)])
        {
            if (_nodes[node].Weight != 0)
            {
                _nodes[node].Lacking += demand;
            }
            else
            {
                Supply(node, demand);
            }
        }
    }

    /// <summary>Serves what the nodes of the branch lack, children before parents.</summary>
    private void Settle(int size)
    {
        Node[] nodes = _nodes;
        for (int index = size - 1; index > 0; index--)
        {
            ref Node node = ref nodes[_branch[index]];
            _arcs[node.Basic].Flow += node.Lacking * node.FlowPerDemand;
            nodes[node.Parent].Lacking += node.Lacking * node.ParentPerDemand;
            node.Lacking = 0;
        }

        Supply(_branch[0], nodes[_branch[0]].Lacking);
        nodes[_branch[0]].Lacking = 0;
    }

    /// <summary>Serves a further demand at a node through the basic arcs.</summary>
    private void Supply(int node, double demand)
    {
        for (int last = Outside; node != last;)
        {
            ref Node each = ref _nodes[node];
            if (each.LoopScale != 0 && last == Outside)
            {
                (last, demand) = (node, demand * each.LoopScale);
            }

            _arcs[each.Basic].Flow += demand * each.FlowPerDemand;
            (node, demand) = (each.Parent, demand * each.ParentPerDemand);
        }
    }

    /// <summary>Hangs the branch on the entering arc, by turning the path from there to its old root around.</summary>
    private void Exchange(int root, int entering)
    {
        for (int node = root; _nodes[node].LoopScale != 0; node = _nodes[node].Parent)
        {
            _nodes[node].LoopScale = 0;
        }

        (int from, int to) = (_arcs[entering].From, _arcs[entering].To);
        int first = _nodes[from].Weight != 0 ? from : to;
        for (int node = first, arc = entering, before = -1; before != root;)
        {
            (int parent, int basic) = (_nodes[node].Parent, _nodes[node].Basic);
            Attach(node, arc);
            (before, node, arc) = (node, parent, basic);
        }

        if (_nodes[from].Weight != 0 && _nodes[to].Weight != 0)
        {
            double returning = _nodes[first].ParentPerDemand;
            for (int node = _nodes[first].Parent; node != first; node = _nodes[node].Parent)
            {
                returning *= _nodes[node].ParentPerDemand;
            }

            for (int node = first; _nodes[node].LoopScale == 0; node = _nodes[node].Parent)
            {
                _nodes[node].LoopScale = 1 / (1 - returning);
            }
        }
    }

    private void Attach(int node, int basic)
    {
        ref Arc arc = ref _arcs[basic];
        ref Node each = ref _nodes[node];
        (arc.IsBasic, each.Basic) = (true, basic);
        (each.Parent, each.FlowPerDemand, each.ParentPerDemand) =
            arc.To == node ? (arc.From, 1 / arc.Gain, 1 / arc.Gain) : (arc.To, -1, arc.Gain);
    }

    /// <summary>The proof: every node is balanced, and at the nodes' prices no arc could save by carrying more or less.</summary>
    private bool IsOptimal()
    {
        bool isCheapest = true;
        foreach (ref Arc arc in _arcs.AsSpan(0, _arcCount))
        {
            _nodes[arc.From].Lacking += arc.Flow;
            _nodes[arc.To].Lacking -= arc.Flow * arc.Gain;
            double cost = ReducedCost(arc);
            isCheapest &= cost * (cost > 0 ? arc.Flow : arc.Flow - arc.Most) <= Tolerance;
        }

        foreach (ref Node node in _nodes.AsSpan(0, Outside))
        {
            isCheapest &= Math.Abs(node.Demand + node.Lacking) <= Tolerance;
        }

        return isCheapest;
    }

    /// <summary>What one more unit on an arc costs, at the prices of its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ReducedCost(in Arc arc) => arc.Cost + _nodes[arc.From].Price - (arc.Gain * _nodes[arc.To].Price);

    /// <summary>An arc that can take over excess.</summary>
    /// <param name="Arc">Its number.</param>
    /// <param name="Effect">How much of the excess a unit more on it takes over.</param>
    /// <param name="PriceMove">How far the root's price must move until that pays.</param>
    private record struct Candidate(int Arc, double Effect, double PriceMove);

    private struct Arc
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
        public bool IsBasic;
        public bool IsTouched;
    }

    private struct Node
    {
        public int FirstOut;
        public int FirstIn;
        public int Basic;
        public int Parent;

        /// <summary>What a unit of demand here adds to the basic arc's flow, and to the parent's demand.</summary>
        public double FlowPerDemand;
        public double ParentPerDemand;

        /// <summary>On a loop, part of a demand comes back to its node, and so multiplies it by this. Zero elsewhere.</summary>
        public double LoopScale;
        public double Demand;
        public double Price;

        /// <summary>Zero outside the branch of the pivot at hand.</summary>
        public double Weight;

        /// <summary>Demand that the basic arcs don't serve yet.</summary>
        public double Lacking;
    }
}
