using System.Data.Common;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using System.Security.Cryptography;
using Survival.Core.Records;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Messages;
using Survival.Pipeline.Cluster.Stages;
using Survival.Storage.Postgres;

namespace Survival.Pipeline.Cluster.Front;

/// <summary>One import. The scorers leave its assets alone until all its records are applied, so half a history raises nothing.</summary>
internal sealed class ClusterImport : IDisposable
{
    // At most two windows are in the topic unread, so an import cannot outrun the retention or bury live readings.
    private const int WindowBytes = 32 << 20;
    private const int WindowBytesAPartition = 2 << 20;
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    private readonly long _id = 1 + (BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))) >>> 2);
    private readonly Tally _tally = new();
    private readonly FleetStore _store;
    private readonly Broker _broker;
    private readonly ImportOptions _options;
    private readonly KnownFleet _fleet;
    private readonly ReadingPacker _packer;
    private readonly Timer _heartbeat;
    private Dispatch _dispatch;
    private TopicBacklog? _unread;

    public ClusterImport(FleetStore store, Broker broker, ImportOptions options)
    {
        (_store, _broker, _options, _packer) = (store, broker, options, new ReadingPacker(broker.Readings));
        (_fleet, _dispatch) = (store.Database.Read(KnownFleet.None.Refreshed), new Dispatch(broker.Publisher, CancellationToken.None));
        store.Database.Write(session => session.NoteImport(_id));
        _heartbeat = new Timer(_ => Beat(), state: null, Heartbeat, Heartbeat);
    }

    public Tally Run(IEnumerable<RecordBatch> batches)
    {
        using var span = Tracing.Source.StartActivity("import", ActivityKind.Producer);
        ExceptionDispatchInfo? unreadable = null;
        try
        {
            foreach (var batch in batches)
                Take(batch, span?.Id);
        }
        catch (Exception failure) when (failure is not DbException)
        {
            // What came before an unreadable part of a file is applied and scored too.
            unreadable = ExceptionDispatchInfo.Capture(failure);
        }

        SendWindow();
        Waiting.For(new TopicBacklog(
            _broker.Publisher, _store.Database, (WorkerRole.Aggregator, _broker.Readings.Partitions()),
            (WorkerRole.Scorer, _broker.Snapshots.Partitions())));
        var asOf = _options.AsOf ?? _store.DataTime();
        _store.Database.Write(session => session.ReleaseImport(_id, asOf));
        Waiting.ForScores(_store.Database, _id, _options.Progress);
        _store.Database.Write(session =>
        {
            ImportReport.AddAll(session, _id, _tally);
            session.EndImport(_id);
        });
        unreadable?.Throw();
        return _tally;
    }

    public void Dispose() => _heartbeat.Dispose();

    private void Take(RecordBatch batch, string? trace)
    {
        _packer.Add(batch, new ReadingHeader(_fleet.Revision, _id, Arrived: 0), trace);
        Handover.Store(_store, batch, _fleet.Settings, _tally, _id);
        batch.Rejections.ForEach(rejection => _broker.Reject(rejection, _dispatch));
        if (_packer.Bytes > WindowBytes || _packer.BytesOfFullestPartition > WindowBytesAPartition)
            SendWindow();
    }

    private void SendWindow()
    {
        _packer.Send(_dispatch);
        _dispatch.Finish();
        _dispatch = new Dispatch(_broker.Publisher, CancellationToken.None);
        var earlier = _unread;

        // Asking once fixes where the topic ends now.
        _unread = new TopicBacklog(_broker.Publisher, _store.Database, (WorkerRole.Aggregator, _broker.Readings.Partitions()));
        _unread.IsWorkedOff();
        if (earlier is not null)
            Waiting.For(earlier);
    }

    private void Beat()
    {
        try
        {
            _store.Database.Write(session => session.NoteImport(_id));
        }
        catch (Exception failure) when (failure is DbException or ObjectDisposedException)
        {
            // The import's own next call meets the same failure, and reports it.
        }
    }
}
