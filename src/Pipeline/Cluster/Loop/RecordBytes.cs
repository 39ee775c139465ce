using Confluent.Kafka;

namespace Survival.Pipeline.Cluster.Loop;

/// <summary>Takes a record's key or value from the client into one reused buffer. What it gives the client is the length, or -1 for null.</summary>
internal sealed class RecordBytes : IDeserializer<int>
{
    private byte[] _bytes = new byte[1024];

    public ReadOnlySpan<byte> Last(int length) => _bytes.AsSpan(0, Math.Max(0, length));

    public int Deserialize(ReadOnlySpan<byte> data, bool isNull, SerializationContext context)
    {
        if (data.Length > _bytes.Length)
            _bytes = new byte[2 * data.Length];
        data.CopyTo(_bytes);
        return isNull ? -1 : data.Length;
    }
}
