using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Akka.Actor;

namespace CellSim.Actors.Threading;

/// <summary>
/// Asks the processor for the next home's memory while one is computed. Without that, a run whose homes outgrow the cache spends
/// much of its time waiting for memory. These are hints only: a wrong or stale address changes nothing but the speed.
/// </summary>
internal sealed class Prefetcher
{
    /// <summary>Fewer homes stay in the cache by themselves, and the hints would only cost.</summary>
    private const int FewestHomes = 500;

    private const int LineBytes = 64;

    /// <summary>About as much as the processor fetches at once without stalling.</summary>
    private const int LongestStretchBytes = 640;

    private readonly (object Start, int Bytes)[] _stretches;
    private readonly int[] _firstOfHome;
    private readonly int[] _portionBytesOfHome;
    private int _next;
    private int _end;
    private int _portionBytes;

    /// <param name="homes">Opened, and at rest.</param>
    /// <param name="shared">What they refer to, but do not own.</param>
    public Prefetcher(IEnumerable<IActorRef> homes, params IEnumerable<object> shared)
    {
        var graph = new ObjectGraph(shared);
        List<(object, int)> stretches = [];
        List<int> firstOfHome = [0];
        List<int> portionBytesOfHome = [];
        foreach (IActorRef home in homes)
        {
            List<(object Item, int Bytes)> owned = graph.OwnedBy(home);
            List<(object Start, int Bytes)> joined = Joined(owned);
            stretches.AddRange(joined);
            firstOfHome.Add(stretches.Count);

            // Every actor below the home gets a message and sends an answer, and the home gets its step.
            int messages = Math.Max(1, (2 * owned.Count(each => each.Item is ActorCell)) - 1);
            portionBytesOfHome.Add(joined.Sum(stretch => stretch.Bytes) / messages);
        }

        _portionBytesOfHome = [.. portionBytesOfHome, 0];
        (_stretches, _firstOfHome) = ([.. stretches], [.. firstOfHome, stretches.Count]);
    }

    /// <param name="homesInTurn">How many homes are computed before the first has its next step.</param>
    public static bool Helps(int homesInTurn) => Sse.IsSupported && homesInTurn >= FewestHomes;

    /// <summary>Turns to the home after this one.</summary>
    public void AimBeyond(int home) =>
        (_next, _end, _portionBytes) = (_firstOfHome[home + 1], _firstOfHome[home + 2], _portionBytesOfHome[home + 1]);

    /// <summary>Fetches a share of it. If the two homes are alike, the last message of this one completes it.</summary>
    public unsafe void FetchPortion()
    {
        for (int bytes = 0; bytes < _portionBytes && _next < _end; _next++)
        {
            (object start, int length) = _stretches[_next];
            nint first = AddressOf(start);
            for (nint line = first & -LineBytes; line < first + length; line += LineBytes)
            {
                Sse.Prefetch0((void*)line);
            }

            bytes += length;
        }
    }

    private static nint AddressOf(object item) => Unsafe.As<object, nint>(ref item);

    /// <summary>Objects that were made together lie together, and the garbage collector keeps them so.</summary>
    private static List<(object Start, int Bytes)> Joined(IEnumerable<(object Item, int Bytes)> objects)
    {
        List<(object Start, int Bytes)> stretches = [];
        nint start = 0;
        foreach ((nint address, object item, int bytes) in
            objects.Select(each => (Address: AddressOf(each.Item), each.Item, each.Bytes)).OrderBy(each => each.Address))
        {
            if (stretches is [.., var last] && address - start < Math.Min(last.Bytes + LineBytes, LongestStretchBytes))
            {
                stretches[^1] = (last.Start, (int)(address - start) + bytes);
            }
            else
            {
                stretches.Add((item, bytes));
                start = address;
            }
        }

        return stretches;
    }
}
