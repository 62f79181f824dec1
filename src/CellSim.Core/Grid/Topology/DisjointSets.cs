namespace CellSim.Core.Grid.Topology;

/// <summary>Union-find over the numbers from 0. A set is named by its smallest member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parent = [.. Enumerable.Range(0, count)];

    public int Find(int member)
    {
        while (_parent[member] != member)
        {
            member = _parent[member] = _parent[_parent[member]];
        }

        return member;
    }

    public void Join(int first, int second)
    {
        (int one, int other) = (Find(first), Find(second));
        _parent[Math.Max(one, other)] = Math.Min(one, other);
    }
}
