using System.Buffers.Binary;
using System.Text;

namespace Survival.Pipeline.Cluster.Kafka;

/// <summary>The hash by which Kafka's Java client picks a key's partition: the remainder of this by the number of partitions.</summary>
internal static class Murmur2
{
    private const uint Seed = 0x9747b28c;
    private const uint Multiplier = 0x5bd1e995;

    public static int Of(string key) => Of(Encoding.UTF8.GetBytes(key));

    /// <returns>Never negative.</returns>
    public static int Of(ReadOnlySpan<byte> key)
    {
        var hash = Seed ^ (uint)key.Length;
        for (; key.Length >= 4; key = key[4..])
        {
            var word = BinaryPrimitives.ReadUInt32LittleEndian(key) * Multiplier;
            hash = (hash * Multiplier) ^ ((word ^ (word >> 24)) * Multiplier);
        }

        for (var i = 0; i < key.Length; i++)
            hash ^= (uint)key[i] << (8 * i);
        if (!key.IsEmpty)
            hash *= Multiplier;
        hash = (hash ^ (hash >> 13)) * Multiplier;
        return (int)((hash ^ (hash >> 15)) & int.MaxValue);
    }
}
