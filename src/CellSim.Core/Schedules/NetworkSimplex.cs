using System.Numerics;
using Arc = CellSim.Core.Schedules.GainNetwork.Arc;

namespace CellSim.Core.Schedules;

/// <summary>Finds the cheapest flow in a <see cref="GainNetwork"/> by the dual simplex method.</summary>
/// <remarks>
/// It works like a merit order. Every node has a price, and is always balanced by its slack arc, the marginal unit. Every other
/// arc is full if it pays at these prices, and empty if not. Only a slack arc may lie beyond its limits. A pivot mends one:
/// 1. Collect the branch of nodes that it balances.
/// 2. Move their prices together. Each arc that this makes worth filling or emptying takes over part of the excess.
/// 3. The arc that takes over the last of it becomes the slack arc, and the old one stays at its limit.
/// </remarks>
internal sealed class NetworkSimplex(GainNetwork network)
{
    private const double RoundingFlow = 1e-10;

    /// <summary>An arc with less effect than this share of its ends' weights closes a loop whose gains cancel.</summary>
    private const double RoundingEffect = 1e-9;

    /// <summary>Ties can make the method go round in circles. It then gives up.</summary>
    private const int MostPivotsPerNode = 50;

    private readonly SlackForest _forest = new(network);
    private Candidate[] _candidates = [];

    public GainNetwork Network => network;

    /// <summary>Sets the network's flows and prices. False if there is no solution, or rounding has spoilt it.</summary>
    public bool Solve()
    {
        _candidates = _candidates.Length < network.Arcs.Length ? new Candidate[2 * network.Arcs.Length] : _candidates;
        _forest.Start();
        int nodes = network.Outside, pivotsLeft = MostPivotsPerNode * nodes, stride = Stride(nodes);
        for (int node = 0, sound = 0; sound < nodes; node += node + stride < nodes ? stride : stride - nodes)
        {
            ref Arc slack = ref network.Arcs[network.Nodes[node].Slack];
            sound++;
            if (slack.Flow < -RoundingFlow || slack.Flow > slack.Most + RoundingFlow)
            {
                sound = 0;
                if (pivotsLeft-- == 0 || !Pivot(node, ref slack))
                {
                    return false;
                }
            }
        }

        return network.IsOptimal();
    }

    /// <summary>
    /// A step that visits every node once, scattered over the network. Mending neighbours one after the other takes three times
    /// as many pivots.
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

    /// <summary>False if no arc can take over the excess.</summary>
    private bool Pivot(int root, ref Arc leaving)
    {
        double limit = leaving.Flow < 0 ? 0 : leaving.Most, demand = _forest.DemandFor(root, limit - leaving.Flow);

        // The root's weight has the sign that makes a positive effect helpful.
        Span<Candidate> candidates = Helpful(_forest.Collect(root, Math.CopySign(1, demand)));
        if (candidates.IsEmpty)
        {
            return false;
        }

        Candidate last = TakeOver(Math.Abs(demand), candidates);
        _forest.Settle();
        leaving.Flow = limit;
        _forest.HangOn(last.Arc);
        _forest.Release(last.PriceMove);
        return true;
    }

    /// <summary>Keeps those of the arcs that lessen the excess when they leave their limit.</summary>
    private Span<Candidate> Helpful(ReadOnlySpan<int> touching)
    {
        Span<Arc> arcs = network.Arcs;
        int count = 0;
        foreach (int number in touching)
        {
            ref Arc arc = ref arcs[number];
            double atFrom = _forest.WeightOf(arc.From), effect = atFrom - (arc.Gain * _forest.WeightOf(arc.To));
            if ((arc.Flow == 0 ? effect : -effect) > RoundingEffect * Math.Abs(atFrom) && arc.Most > 0)
            {
                _candidates[count++] = new Candidate(number, effect, double.MaxNative(0, network.ReducedCost(arc) / effect));
            }
        }

        return _candidates.AsSpan(0, count);
    }

    /// <summary>Shares the excess out in the order of merit, and returns the arc that gets the last of it.</summary>
    private Candidate TakeOver(double excess, Span<Candidate> candidates)
    {
        while (true)
        {
            int nearest = 0;
            for (int index = 1; index < candidates.Length; index++)
            {
                nearest = candidates[index].PriceMove < candidates[nearest].PriceMove ? index : nearest;
            }

            Candidate next = candidates[nearest];
            ref Arc arc = ref network.Arcs[next.Arc];
            double change = excess / Math.Abs(next.Effect);
            if (change <= arc.Most + RoundingFlow || candidates.Length == 1)
            {
                _forest.Move(ref arc, Math.CopySign(change, next.Effect));
                return next;
            }

            _forest.Move(ref arc, Math.CopySign(arc.Most, next.Effect));
            excess -= arc.Most * Math.Abs(next.Effect);
            candidates[nearest] = candidates[^1];
            candidates = candidates[..^1];
        }
    }

    /// <summary>An arc that can take over excess.</summary>
    /// <param name="Arc">Its number.</param>
    /// <param name="Effect">How much of the excess a unit more on it takes over.</param>
    /// <param name="PriceMove">How far the root's price must move until that pays.</param>
    private record struct Candidate(int Arc, double Effect, double PriceMove);
}
