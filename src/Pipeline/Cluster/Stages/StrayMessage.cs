using System.Text;
using Survival.Core.Records;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Loop;
using Survival.Pipeline.Cluster.Messages;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>Something that another producer put on a topic between the stages.</summary>
internal static class StrayMessage
{
    public static Rejection Rejection(in Incoming record, InvalidDataException reason) =>
        new(RecordKind.Telemetry, record.Partition.Source, record.Offset, reason.Message) { Record = Encoding.UTF8.GetString(record.Value) };

    /// <summary>A new asset must belong to the partition that it came in, or it would get two owners.</summary>
    public static HeldAsset Checked(HeldAsset asset, InnerTopic topic) =>
        asset.Name.Length > 0 && asset.Hash % topic.Count == asset.Partition.Number ? asset : throw Envelope.Foreign();
}
