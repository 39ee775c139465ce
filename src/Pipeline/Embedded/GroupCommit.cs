using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics;
using Survival.Core.Records;
using Survival.HazardScorer;
using Survival.Storage;

namespace Survival.Pipeline.Embedded;

/// <summary>
/// Applies and scores all the requests that are waiting in one transaction, so that they share one sync of the disk. No request is
/// answered before that has succeeded.
/// </summary>
internal sealed class GroupCommit : IDisposable
{
    private const int MostRecordsWaiting = 200_000;
    private const int MostRecordsInGroup = 20_000;

    private readonly BlockingCollection<Request> _queue = [];
    private readonly FleetStore _store;
    private readonly Thread _writer;
    private long _recordsWaiting;

    public GroupCommit(FleetStore store)
    {
        _store = store;
        _writer = new Thread(Drain) { IsBackground = true, Name = "group commit" };
        _writer.Start();
    }

    public Task<Tally> SubmitAsync(RecordBatch batch)
    {
        // A request that is larger than the whole queue still gets in when it is alone.
        var request = new Request(batch);
        var waiting = Interlocked.Add(ref _recordsWaiting, request.Size);
        if (waiting > MostRecordsWaiting && waiting > request.Size)
        {
            Interlocked.Add(ref _recordsWaiting, -request.Size);
            return Task.FromException<Tally>(new BusyException());
        }

        _queue.Add(request);
        return request.Answer.Task;
    }

    /// <summary>Finishes what is waiting.</summary>
    public void Dispose()
    {
        _queue.CompleteAdding();
        _writer.Join();
        _queue.Dispose();
    }

    private void Drain()
    {
        foreach (var first in _queue.GetConsumingEnumerable())
        {
            var (group, size) = (new List<Request> { first }, first.Size);
            while (size < MostRecordsInGroup && _queue.TryTake(out var next))
            {
                group.Add(next);
                size += next.Size;
            }

            Commit(group);
            Interlocked.Add(ref _recordsWaiting, -size);
        }
    }

    private void Commit(List<Request> group)
    {
        try
        {
            var tallies = _store.Database.Write(session => Apply(session, group));
            foreach (var (request, tally) in group.Zip(tallies))
            {
                PipelineMetrics.Count(tally);
                PipelineMetrics.Scored(Stopwatch.GetElapsedTime(request.Arrived));
                request.Answer.SetResult(tally);
            }
        }
        catch (Exception failure) when (failure is DbException || group.Count == 1)
        {
            group.ForEach(request => request.Answer.TrySetException(failure));
        }
        catch (Exception)
        {
            // One request is at fault, and it must not fail the others.
            group.ForEach(request => Commit([request]));
        }
    }

    private List<Tally> Apply(Session session, List<Request> group)
    {
        var (rules, now) = (_store.Rules(session), _store.Clock.GetUtcNow());
        var intake = new Intake(session, rules, now);
        var tallies = group.ConvertAll(_ => new Tally());
        foreach (var (request, tally) in group.Zip(tallies))
            intake.Apply(request.Batch, tally);

        var pass = new ScoringPass(session, rules, now);
        intake.Finish(LatestPeriod.Open).ForEach(pass.Add);
        pass.Finish();
        if (pass.NewFindings.Count > 0)
            TellSenders(pass.NewFindings, group, tallies);
        return tallies;
    }

    /// <summary>Adds each finding to the report of the request that brought its reading, if that is in this group.</summary>
    private static void TellSenders(List<(string Asset, Finding Finding)> findings, List<Request> group, List<Tally> tallies)
    {
        var untold = findings.GroupBy(found => (found.Asset, found.Finding.Time), found => found.Finding).ToDictionary(same => same.Key);
        foreach (var (request, tally) in group.Zip(tallies))
        {
            for (var i = 0; i < request.Batch.Readings.Count; i++)
            {
                var reading = request.Batch.Readings[i];
                if (!untold.Remove((reading.Asset, reading.Time), out var own))
                    continue;
                foreach (var finding in own)
                    tally.Count(reading.Asset, finding, request.Batch.Source, reading.Line);
            }
        }
    }

    private sealed class Request(RecordBatch batch)
    {
        public RecordBatch Batch { get; } = batch;

        public int Size { get; } = batch.Count + 1;

        public long Arrived { get; } = Stopwatch.GetTimestamp();

        public TaskCompletionSource<Tally> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
