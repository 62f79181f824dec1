using Arc = CellSim.Core.Schedules.GainNetwork.Arc;
using Node = CellSim.Core.Schedules.GainNetwork.Node;

namespace CellSim.Core.Schedules;

/// <summary>
/// Keeps the nodes of a network balanced while the flows on its arcs change. It is the basis of <see cref="NetworkSimplex"/>.
/// </summary>
/// <remarks>
/// Each node is balanced by one arc of its own, its slack arc, much as a slack bus balances a power flow. The other end of that
/// arc is the node's parent, which inherits the demand. Following the parents leads outside, or into a loop whose gains don't
/// cancel, and which can therefore take up any demand. A node's branch is itself and all that it balances, directly or through
/// others. No walk here depends on a computed number, so rounding can't make one endless.
/// </remarks>
internal sealed class SlackForest(GainNetwork network)
{
    private Link[] _links = [];
    private int[] _branch = [];
    private int[] _touching = [];
    private int _size;

    /// <summary>Takes prices from the first slack arcs, fills the arcs that pay at them, and balances all nodes.</summary>
    public void Start()
    {
        Span<Node> nodes = network.Nodes;
        Span<Arc> arcs = network.Arcs;
        (_links, _branch) = _links.Length < nodes.Length ? (new Link[nodes.Length], new int[nodes.Length]) : (_links, _branch);
        _touching = _touching.Length <= arcs.Length ? new int[2 * arcs.Length] : _touching;
        Array.Clear(_links);
        for (int node = 0; node < network.Outside; node++)
        {
            Attach(node, nodes[node].Slack);
            _links[node].Lacking = nodes[node].Demand;
        }

        Collect(network.Outside, 0);
        foreach (int node in _branch.AsSpan(1, _size - 1))
        {
            ref Link link = ref _links[node];
            nodes[node].Price =
                (arcs[nodes[node].Slack].Cost * link.FlowPerDemand) + (link.ParentPerDemand * nodes[link.Parent].Price);
        }

        foreach (ref Arc arc in arcs)
        {
            if (!arc.IsSlack && network.ReducedCost(arc) < 0)
            {
                Move(ref arc, arc.Most);
            }
        }

        Settle();
        Release(0);
    }

    /// <summary>The further demand at a node that changes its slack arc's flow by so much.</summary>
    public double DemandFor(int node, double flowChange) =>
        flowChange / (_links[node].FlowPerDemand * (_links[node].IsOnLoop ? _links[node].LoopScale : 1));

    /// <summary>What a unit of demand at a node adds to the root's, times the root's weight. Zero off the branch.</summary>
    public double WeightOf(int node) => _links[node].Weight;

    /// <summary>Makes a node's branch the one at hand, and returns the arcs that touch it and are no slack arcs.</summary>
    public ReadOnlySpan<int> Collect(int root, double weight)
    {
        Span<Node> nodes = network.Nodes;
        Span<Arc> arcs = network.Arcs;
        (Link[] links, int[] branch, int[] touching, int size, int found) = (_links, _branch, _touching, 1, 0);
        (branch[0], links[root].Weight, links[root].IsInBranch) = (root, weight, true);
        for (int index = 0; index < size; index++)
        {
            int node = branch[index];
            for (int way = 0; way < 2; way++)
            {
                for (int arc = way == 0 ? nodes[node].FirstOut : nodes[node].FirstIn; arc >= 0;)
                {
                    ref Arc each = ref arcs[arc];
                    int end = way == 0 ? each.To : each.From;
                    if (!each.IsSlack)
                    {
                        touching[found] = arc;
                        found += each.IsListed ? 0 : 1;
                        each.IsListed = true;
                    }
                    else if (nodes[end].Slack == arc && end != root)
                    {
                        ref Link child = ref links[end];
                        (child.Weight, child.IsInBranch) = (links[node].Weight * child.ParentPerDemand, true);
                        branch[size++] = end;
                    }

                    arc = way == 0 ? each.NextOut : each.NextIn;
                }
            }
        }

        foreach (int arc in touching.AsSpan(0, found))
        {
            arcs[arc].IsListed = false;
        }

        _size = size;
        return touching.AsSpan(0, found);
    }

    /// <summary>Changes an arc's flow. An end in the branch waits for <see cref="Settle"/>; others balance at once.</summary>
    public void Move(ref Arc arc, double change)
    {
        arc.Flow += change;
        foreach ((int node, double demand) in (ReadOnlySpan<(int, double)>)[(arc.From, change), (arc.To, -change * arc.Gain)])
        {
            if (_links[node].IsInBranch)
            {
                _links[node].Lacking += demand;
            }
            else
            {
                Supply(node, demand);
            }
        }
    }

    /// <summary>Serves what the nodes of the branch lack, children before parents.</summary>
    public void Settle()
    {
        Span<Node> nodes = network.Nodes;
        Span<Arc> arcs = network.Arcs;
        for (int index = _size - 1; index > 0; index--)
        {
            ref Link link = ref _links[_branch[index]];
            arcs[nodes[_branch[index]].Slack].Flow += link.Lacking * link.FlowPerDemand;
            _links[link.Parent].Lacking += link.Lacking * link.ParentPerDemand;
            link.Lacking = 0;
        }

        Supply(_branch[0], _links[_branch[0]].Lacking);
        _links[_branch[0]].Lacking = 0;
    }

    /// <summary>
    /// Hangs the branch on another arc that touches it, in place of its root's slack arc, by turning the path between the two
    /// around. If both ends of that arc lie in the branch, it closes a loop.
    /// </summary>
    public void HangOn(int entering)
    {
        (Link[] links, int root) = (_links, _branch[0]);
        network.Arcs[network.Nodes[root].Slack].IsSlack = false;
        for (int node = root; links[node].IsOnLoop; node = links[node].Parent)
        {
            links[node].IsOnLoop = false;
        }

        (int from, int to) = (network.Arcs[entering].From, network.Arcs[entering].To);
        int first = links[from].IsInBranch ? from : to;
        for (int node = first, arc = entering, before = -1; before != root;)
        {
            (int parent, int slack) = (links[node].Parent, network.Nodes[node].Slack);
            Attach(node, arc);
            (before, node, arc) = (node, parent, slack);
        }

        if (links[from].IsInBranch && links[to].IsInBranch)
        {
            double returning = links[first].ParentPerDemand;
            for (int node = links[first].Parent; node != first; node = links[node].Parent)
            {
                returning *= links[node].ParentPerDemand;
            }

            for (int node = first; !links[node].IsOnLoop; node = links[node].Parent)
            {
                (links[node].IsOnLoop, links[node].LoopScale) = (true, 1 / (1 - returning));
            }
        }
    }

    /// <summary>Ends the work on the branch, and lowers each of its prices by so much times the node's weight.</summary>
    public void Release(double priceMove)
    {
        Span<Node> nodes = network.Nodes;
        foreach (int node in _branch.AsSpan(0, _size))
        {
            ref Link link = ref _links[node];
            nodes[node].Price -= priceMove * link.Weight;
            (link.Weight, link.IsInBranch) = (0, false);
        }
    }

    /// <summary>Serves a further demand at a node through the slack arcs: to the outside, or once around a loop.</summary>
    private void Supply(int node, double demand)
    {
        Span<Node> nodes = network.Nodes;
        Span<Arc> arcs = network.Arcs;
        for (int outside = network.Outside, last = outside; node != last;)
        {
            ref Link link = ref _links[node];
            if (link.IsOnLoop && last == outside)
            {
                (last, demand) = (node, demand * link.LoopScale);
            }

            arcs[nodes[node].Slack].Flow += demand * link.FlowPerDemand;
            (node, demand) = (link.Parent, demand * link.ParentPerDemand);
        }
    }

    private void Attach(int node, int slack)
    {
        ref Arc arc = ref network.Arcs[slack];
        ref Link link = ref _links[node];
        (arc.IsSlack, network.Nodes[node].Slack) = (true, slack);
        (link.Parent, link.FlowPerDemand, link.ParentPerDemand) =
            arc.To == node ? (arc.From, 1 / arc.Gain, 1 / arc.Gain) : (arc.To, -1, arc.Gain);
    }

    /// <summary>A node's place in the forest.</summary>
    private struct Link
    {
        public int Parent;
        public bool IsOnLoop;
        public bool IsInBranch;

        /// <summary>What a unit of demand here adds to the slack arc's flow, and to the parent's demand.</summary>
        public double FlowPerDemand;
        public double ParentPerDemand;

        /// <summary>On a loop, part of a demand comes back to its node, and so multiplies it by this.</summary>
        public double LoopScale;
        public double Weight;

        /// <summary>Demand that the slack arcs don't serve yet.</summary>
        public double Lacking;
    }
}
