using System.Buffers.Binary;

namespace Survival.Ingest.Feeds.Confluent;

/// <summary>
/// How a message names its schema in Confluent's Schema Registry: the byte 0 and a number, or the byte 1 and a GUID, both big-endian.
/// </summary>
internal readonly record struct SchemaKey(int Id, Guid? Guid = null)
{
    public int Length => Guid is null ? 5 : 17;

    /// <summary>Where the registry keeps it.</summary>
    public string Path => Guid is null ? $"schemas/ids/{this}" : $"schemas/guids/{this}";

    public static SchemaKey? Read(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0, < 0x80, _, _, _, ..] => new SchemaKey(BinaryPrimitives.ReadInt32BigEndian(bytes[1..])),
        [1, ..] when bytes.Length >= 17 => new SchemaKey(0, new Guid(bytes[1..17], bigEndian: true)),
        _ => null,
    };

    public override string ToString() => Guid?.ToString() ?? FormattableString.Invariant($"{Id}");
}
