using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Survival.Refit;

internal static class Work
{
    /// <summary>Does independent jobs on all cores. The results are in the jobs' order, so the number of cores changes nothing.</summary>
    public static TResult[] Map<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<TJob, TResult> work, CancellationToken cancel)
    {
        var results = new TResult[jobs.Count];
        try
        {
            Parallel.ForEach(
                Partitioner.Create(Enumerable.Range(0, jobs.Count), EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { CancellationToken = cancel, MaxDegreeOfParallelism = Environment.ProcessorCount },
                job => results[job] = work(jobs[job]));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
