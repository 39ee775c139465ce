using System.Text;
using Confluent.Kafka;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Binary;
using Survival.Core.Records;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Loop;
using Survival.Pipeline.Cluster.Messages;
using Survival.Pipeline.Cluster.Stages;

namespace Survival.Cluster.Tests;

/// <summary>The formats between the stages. The stored samples are spelt out by hand, and must stay readable by every later release.</summary>
public sealed class MessageTests
{
    private static readonly HeldPartition Partition = new(new TopicPartition("t", 0), 0) { SettledOffset = 0, Generation = 0 };

    [Fact]
    public void Keys_go_to_the_partitions_that_Kafkas_own_murmur2_picks()
    {
        using var kafka = new TestSupport.Services.KafkaCluster();
        kafka.CreateTopic("keys", partitions: 7);
        using var producer = new ProducerBuilder<string, Null?>(new ProducerConfig
        {
            BootstrapServers = kafka.BootstrapServers,
            Partitioner = Partitioner.Murmur2,
        }).Build();
        for (var number = 0; number < 200; number++)
            producer.Produce("keys", new Message<string, Null?> { Key = new string('é', number % 5) + number });
        producer.Flush(TestContext.Current.CancellationToken);
        var records = kafka.ReadAll("keys");
        Assert.Equal(200, records.Count);
        Assert.All(records, record => Assert.Equal(record.Partition.Value, Murmur2.Of(record.Message.Key) % 7));
    }

    [Fact]
    public void Readings_come_out_as_they_went_in_and_damaged_bytes_are_only_ever_invalid() => Seeded.Cases(200, random =>
    {
        var (batch, message, shapes) = (new RecordBatch(), new ReadingMessage(), new ShapeCache());
        for (var count = random.Next(1, 20); count > 0; count--)
        {
            var reading = new Reading("A", DateTimeOffset.UnixEpoch.AddTicks(random.NextInt64(1L << 54)))
            {
                Signals = Enumerable.Range(0, 4).Where(_ => random.Next(4) > 0).ToDictionary(signal => $"s{signal}", _ => random.NextDouble()),
                Events = Enumerable.Range(0, random.Next(3)).ToDictionary(code => $"s{code}", _ => random.Next(1, 9)),
            };
            batch.Readings.Add(reading, random.Next());
        }

        var sent = new List<string>();
        message.Begin(new ReadingHeader(1, 2, 3));
        for (var i = 0; i < batch.Readings.Count; i++)
        {
            var source = random.Next(3) == 0 ? null : $"file{random.Next(2)}";
            message.Add(batch.Readings[i], shapes.Of(batch.Readings[i].Measurements), source);
            sent.Add(Describe(source, batch.Readings[i]));
        }

        var bytes = message.ToArray();
        Assert.Equal(sent, Read(bytes));
        bytes[random.Next(4, bytes.Length)] = (byte)random.Next(256);
        Assert.True(Record.Exception(() => Read(bytes[..random.Next(bytes.Length + 1)])) is null or InvalidDataException);
    });

    [Fact]
    public void Version_1_of_each_message_is_read()
    {
        // Envelope; header; source "f"; shape {x}; a reading 5 ticks on, at line 1, with the value 1.
        var reading = Assert.Single(Read(Convert.FromHexString("F553560101" + "010203" + "00010166" + "0103017800" + "020A02000000000000F03F")));
        Assert.Equal("""f 1 {"asset":"A","time":"0001-01-01T00:00:00.0000005Z","signals":{"x":1},"events":{}}""", reading);

        // Envelope; period 3, revision 7, closed; changed from 2; begins a period; import 9; arrived 4; two bytes of snapshot.
        var snapshot = SnapshotMessage.Read(Convert.FromHexString("F553560103" + "060701" + "04" + "01" + "09" + "04" + "02AABB"));
        Assert.Equal(new SnapshotMessage(new SnapshotVersion(3, 7, true), 2, true, 9, 4, snapshot.Snapshot), snapshot);
        Assert.Equal([0xAA, 0xBB], snapshot.Snapshot);
    }

    [Fact]
    public void Version_1_of_each_workers_state_is_read_and_written_back_alike()
    {
        // Period 3, revision 7; closes at 5; changed from 2; no import; the aggregator's own state; the open snapshot.
        var aggregated = Convert.FromHexString("01" + "0607" + "010A" + "04" + "00" + "01CC" + "02AABB");
        var asset = AggregatedAsset.Read(new FoundState("A", aggregated, Tier.Redis, false), Partition);
        Assert.Equal((3L, 7L, 5L, 2L), (asset.Period, asset.Stored.Revision, asset.ClosesAt, asset.ChangedFrom));
        Assert.Equal(aggregated, Written(asset));

        // Period 3, revision 7, open; changed from 2; rules 4; never ages; scored at 6; the latest snapshot; the scorer's own state.
        var scored = Convert.FromHexString("01" + "060700" + "0104" + "08" + "00" + "06" + "02AABB" + "01CC");
        var other = ScorerAsset.Read(new FoundState("A", scored, Tier.Redis, false), Partition);
        Assert.Equal((3L, 2L, 4L), (other.Period, other.ChangedFrom, other.RulesRevision));
        Assert.Equal(scored, Written(other));
    }

    [Fact]
    public void A_later_releases_message_waits_and_a_strangers_is_invalid()
    {
        Assert.Throws<LaterFormatException>(() => SnapshotMessage.Read(Convert.FromHexString("F553560203")));
        Assert.Throws<InvalidDataException>(() => SnapshotMessage.Read(Encoding.UTF8.GetBytes("{}")));
    }

    private static byte[] Written(HeldAsset asset)
    {
        var writer = new ByteWriter();
        asset.Write(writer, Tier.Redis);
        return writer.ToArray();
    }

    private static string Describe(string? source, ReadingView reading) => $"{source} {reading.Line} {Json.Write(reading.ToReading())}";

    private static List<string> Read(byte[] bytes)
    {
        var readings = new List<string>();
        var reader = Envelope.Open(bytes, out _);
        _ = ReadingMessage.ReadHeader(ref reader);
        ReadingMessage.Read(reader, "A", new ShapeCache(), new RecordBatch(), batch =>
        {
            for (var i = 0; i < batch.Readings.Count; i++)
                readings.Add(Describe(batch.Source, batch.Readings[i]));
        });
        return readings;
    }
}
