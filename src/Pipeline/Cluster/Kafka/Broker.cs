using System.Diagnostics;
using System.Text;
using Confluent.Kafka;
using Survival.Core;
using Survival.Core.Records;
using Survival.Storage;

namespace Survival.Pipeline.Cluster.Kafka;

/// <summary>The way to a cluster's own topics, which exist.</summary>
internal sealed record Broker(Publisher Publisher, ClusterSettings Settings, InnerTopic Readings, InnerTopic Snapshots)
{
    /// <param name="inputs">Further topics to create if they are missing.</param>
    public static Broker Reach(Publisher publisher, ClusterSettings settings, Database database, params string[] inputs)
    {
        publisher.CreateMissing([settings.Readings, settings.Snapshots, settings.Rejected, .. inputs], settings.Partitions);
        return new Broker(
            publisher, settings, InnerTopic.Of(WorkerRole.Aggregator, settings, publisher, database),
            InnerTopic.Of(WorkerRole.Scorer, settings, publisher, database));
    }

    /// <summary>Sends a record to the rejected topic.</summary>
    /// <param name="original">The key and value as they came, where they came from a topic. Otherwise the asset and the record's text are
    /// sent.</param>
    public void Reject(Rejection rejection, Dispatch dispatch, (byte[]? Key, byte[]? Value)? original = null)
    {
        var (key, value) = original ?? (Utf8(rejection.Asset), Utf8(rejection.Record));
        var headers = new Headers
        {
            { "reason", Shortened(Utf8(rejection.Reason), 8192) },
            { "origin", Utf8(rejection.Line is { } line ? FormattableString.Invariant($"{rejection.File}@{line}") : rejection.File ?? "") },
            { "kind", Utf8(Words.Of(rejection.Kind)) },
            { "scope", Utf8(Words.Of(rejection.Scope)) },
        };
        if (value?.Length > Publisher.LargestValue)
            headers.Add("length", Utf8(FormattableString.Invariant($"{value.Length}")));
        if (Activity.Current?.Id is { } trace)
            headers.Add(Tracing.Header, Utf8(trace));
        dispatch.Send(new TopicPartition(Settings.Rejected, Partition.Any), Shortened(key, 8192), Shortened(value, Publisher.LargestValue), headers);
    }

    private static byte[]? Utf8(string? text) => text is null ? null : Encoding.UTF8.GetBytes(text);

    private static byte[]? Shortened(byte[]? bytes, int longest) => bytes?.Length > longest ? bytes[..longest] : bytes;
}
