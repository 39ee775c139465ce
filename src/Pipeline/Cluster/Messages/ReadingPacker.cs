using System.Runtime.InteropServices;
using System.Text;
using Survival.Core;
using Survival.Core.Records;
using Survival.Pipeline.Cluster.Kafka;

namespace Survival.Pipeline.Cluster.Messages;

/// <summary>
/// Gathers each asset's readings into one message. The further a sender is behind, the more readings share the cost of a message,
/// which is several times that of a reading. For one thread.
/// </summary>
internal sealed class ReadingPacker(InnerTopic topic)
{
    private const int UsualMessage = 128 << 10;
    private const int MostSpareBytes = 64 << 20;

    private readonly Dictionary<string, Pack> _open = [];
    private readonly List<Pack> _packs = [];
    private readonly Stack<Pack> _spare = [];
    private readonly ShapeCache _shapes = new();
    private readonly long[] _bytesByPartition = new long[topic.Count];
    private long _spareBytes;

    /// <summary>How much is waiting.</summary>
    public long Bytes { get; private set; }

    public long BytesOfFullestPartition => _bytesByPartition.Max();

    /// <summary>Takes a batch's readings. One that no message could hold joins the batch's rejections instead.</summary>
    /// <returns>How many were taken.</returns>
    public int Add(RecordBatch batch, in ReadingHeader header, string? trace)
    {
        var taken = 0;
        for (var i = 0; i < batch.Readings.Count; i++)
        {
            var reading = batch.Readings[i];
            var shape = _shapes.Of(reading.Measurements);
            if (shape.Bytes.Length + (sizeof(double) * shape.Names.Length) > Publisher.LargestValue - UsualMessage)
            {
                var reason = $"The reading's {shape.Names.Length:N0} names and values do not fit in one message between the workers. "
                    + $"An asset may have {Limits.SignalsPerAsset:N0} signals and event codes; split the reading, or shorten the names.";
                batch.Rejections.Add(new Rejection(RecordKind.Telemetry, batch.Source, reading.Line, reason)
                {
                    Asset = reading.Asset,
                    Record = Json.Write(reading.ToReading()),
                });
                continue;
            }

            ref var pack = ref CollectionsMarshal.GetValueRefOrAddDefault(_open, reading.Asset, out _);
            var before = pack?.Message.Length ?? UsualMessage;
            if (before >= UsualMessage)
                (pack, before) = (Begin(reading.Asset, header), 0);
            pack!.Message.Add(reading, shape, batch.Source);
            pack.Trace = trace;
            Bytes += pack.Message.Length - before;
            _bytesByPartition[pack.Hash % _bytesByPartition.Length] += pack.Message.Length - before;
            taken++;
        }

        return taken;
    }

    public void Send(Dispatch dispatch)
    {
        foreach (var pack in topic.ByPartition(_packs, pack => pack.Hash))
        {
            dispatch.Send(topic.PartitionOf(pack.Hash), pack.Key, pack.Message.ToArray(), Tracing.HeadersOf(pack.Trace));
            pack.Largest = Math.Max(pack.Largest, pack.Message.Length);
            if (_spareBytes + pack.Largest > MostSpareBytes)
                continue;
            _spareBytes += pack.Largest;
            _spare.Push(pack);
        }

        _packs.Clear();
        _open.Clear();
        Array.Clear(_bytesByPartition);
        Bytes = 0;
    }

    private Pack Begin(string asset, in ReadingHeader header)
    {
        var pack = _spare.TryPop(out var spare) ? spare : new Pack();
        _spareBytes -= pack.Largest;
        pack.Key = Encoding.UTF8.GetBytes(asset);
        pack.Hash = Murmur2.Of(pack.Key);
        pack.Message.Begin(header);
        _packs.Add(pack);
        return pack;
    }

    private sealed class Pack
    {
        public ReadingMessage Message { get; } = new();

        public byte[] Key { get; set; } = [];

        public int Hash { get; set; }

        public string? Trace { get; set; }

        /// <summary>The longest message that its buffer has held.</summary>
        public int Largest { get; set; }
    }
}
