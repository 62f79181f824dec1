using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Akka.Configuration;
using Akka.Dispatch;

namespace CellSim.Actors.Threading;

/// <summary>
/// The threads that districts run on. An actor returns to the thread that it last ran on, whose cache holds its homes, unless
/// another has nothing to do. An idle thread stays awake for a moment, because waking it takes about as long as a step.
/// </summary>
internal sealed class WorkerThreads : ExecutorService
{
    public static readonly TimeSpan StaysAwake = TimeSpan.FromMilliseconds(0.5);

    private readonly ConcurrentQueue<Turn>[] _queues;
    private readonly ConditionalWeakTable<IRunnable, Turn> _turns = [];
    private readonly object _sleepLock = new();
    private int _sleeping;
    private volatile bool _isShutDown;

    public WorkerThreads(string id, int count)
        : base(id)
    {
        _queues = [.. Enumerable.Range(0, count).Select(_ => new ConcurrentQueue<Turn>())];
        foreach (int thread in Enumerable.Range(0, count))
        {
            new Thread(() => Work(thread)) { IsBackground = true, Name = $"districts {thread}" }.Start();
        }
    }

    public override void Execute(IRunnable run)
    {
        Turn turn = _turns.GetValue(run, static mailbox => new Turn(mailbox));
        _queues[turn.Thread].Enqueue(turn);

        // A thread that goes to sleep counts itself and then looks at the queues, so one of the two sees the other.
        Interlocked.MemoryBarrier();
        if (_sleeping > 0)
        {
            lock (_sleepLock)
            {
                Monitor.Pulse(_sleepLock);
            }
        }
    }

    public override void Shutdown()
    {
        lock (_sleepLock)
        {
            _isShutDown = true;
            Monitor.PulseAll(_sleepLock);
        }
    }

    private void Work(int thread)
    {
        while (Await(thread) is { } turn)
        {
            turn.Thread = thread;
            turn.Mailbox.Run();
        }
    }

    /// <summary>Null once it is shut down.</summary>
    private Turn? Await(int thread)
    {
        Turn? turn = Take(thread);
        for (long since = Stopwatch.GetTimestamp(); turn is null && Stopwatch.GetElapsedTime(since) < StaysAwake;)
        {
            Thread.Yield();
            turn = Take(thread);
        }

        return turn ?? Sleep(thread);
    }

    private Turn? Sleep(int thread)
    {
        lock (_sleepLock)
        {
            Interlocked.Increment(ref _sleeping);
            Turn? turn;
            while ((turn = Take(thread)) is null && !_isShutDown)
            {
                Monitor.Wait(_sleepLock);
            }

            Interlocked.Decrement(ref _sleeping);
            return turn;
        }
    }

    private Turn? Take(int thread)
    {
        for (int offset = 0; offset < _queues.Length; offset++)
        {
            if (_queues[(thread + offset) % _queues.Length].TryDequeue(out Turn? turn))
            {
                return turn;
            }
        }

        return null;
    }

    /// <summary>Made by Akka from its name in <see cref="Dispatching"/>.</summary>
    internal sealed class Factory(Config config, IDispatcherPrerequisites prerequisites)
        : ExecutorServiceConfigurator(config, prerequisites)
    {
        public override ExecutorService Produce(string id) => new WorkerThreads(id, Config.GetInt("threads"));
    }

    private sealed class Turn(IRunnable mailbox)
    {
        public IRunnable Mailbox => mailbox;

        public int Thread { get; set; }
    }
}
