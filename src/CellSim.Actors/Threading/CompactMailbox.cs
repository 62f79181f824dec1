using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace CellSim.Actors.Threading;

/// <summary>
/// A mailbox for actors that hold a message or two at a time. Akka's own cycles through more than a kilobyte per
/// actor, which pushes the homes out of the processor's cache.
/// </summary>
internal sealed class CompactMailbox(Settings settings, Config config)
    : MailboxType(settings, config), IProducesMessageQueue<CompactMailbox.CompactQueue>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new CompactQueue();

    /// <summary>First in, first out and safe on any thread. Its lock is all but never contended.</summary>
    internal sealed class CompactQueue : IMessageQueue, IUnboundedMessageQueueSemantics
    {
        private Envelope[] _ring = new Envelope[2];
        private int _head;
        private volatile int _count;
        private int _locked;

        public bool HasMessages => _count > 0;

        public int Count => _count;

        public void Enqueue(IActorRef receiver, Envelope envelope)
        {
            Lock();
            if (_count == _ring.Length)
            {
                _ring = [.. _ring.AsSpan(_head), .. _ring.AsSpan(0, _head), .. new Envelope[_ring.Length]];
                _head = 0;
            }

            _ring[(_head + _count) & (_ring.Length - 1)] = envelope;
            _count++;
            Volatile.Write(ref _locked, 0);
        }

        public bool TryDequeue(out Envelope envelope)
        {
            envelope = default;
            if (_count == 0)
            {
                return false;
            }

            Lock();
            bool found = _count > 0;
            if (found)
            {
                envelope = _ring[_head];
                _ring[_head] = default;
                _head = (_head + 1) & (_ring.Length - 1);
                _count--;
            }

            Volatile.Write(ref _locked, 0);
            return found;
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            while (TryDequeue(out Envelope envelope))
            {
                deadletters.Enqueue(owner, envelope);
            }
        }

        private void Lock()
        {
            while (Interlocked.Exchange(ref _locked, 1) != 0)
            {
                Thread.Yield();
            }
        }
    }
}
