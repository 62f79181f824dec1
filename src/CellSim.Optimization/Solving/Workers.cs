using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using CellSim.Core.Planning;

namespace CellSim.Optimization.Solving;

/// <summary>Runs a labelled stage of a study, and gives it a callback for the share that is done.</summary>
internal delegate void StageRunner(string label, Action<Action<double>> work);

/// <summary>The threads that a study solves on. Results are the same on any number, if each job has its own solver.</summary>
internal sealed class Workers(int threads, StageRunner runStage, CancellationToken cancellation)
{
    public CancellationToken Cancellation => cancellation;

    public Solver NewSolver(SolveLimits limits) => new(limits, cancellation);

    /// <summary>Does all jobs as one stage. Results keep the jobs' order, and the earliest job's failure is thrown.</summary>
    public TResult[] Map<TJob, TResult>(string label, IReadOnlyList<TJob> jobs, Func<TJob, TResult> work) =>
        Map(label, jobs, (job, _) => work(job));

    /// <summary>The same for long jobs, which each get a callback for their own share that is done.</summary>
    public TResult[] Map<TJob, TResult>(string label, IReadOnlyList<TJob> jobs, Func<TJob, Action<double>, TResult> work)
    {
        var results = new TResult[jobs.Count];
        var failures = new ExceptionDispatchInfo?[jobs.Count];
        var gate = new Lock();
        double[] shares = new double[jobs.Count];
        double done = 0;
        runStage(label, showProgress => Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, jobs.Count), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
            (index, loop) =>
            {
                try
                {
                    results[index] = work(jobs[index], Report);
                }
                catch (Exception failure)
                {
                    failures[index] = ExceptionDispatchInfo.Capture(failure);
                    loop.Break();
                }

                Report(1);

                void Report(double share)
                {
                    lock (gate)
                    {
                        (done, shares[index]) = (done + share - shares[index], share);
                        showProgress(done / jobs.Count);
                    }
                }
            }));
        Array.Find(failures, failure => failure is not null)?.Throw();
        return results;
    }
}
