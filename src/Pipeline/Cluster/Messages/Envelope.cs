using Survival.Core.Binary;

namespace Survival.Pipeline.Cluster.Messages;

internal enum MessageKind : byte
{
    Readings = 1,

    /// <summary>Asks an aggregator to announce all its partition's assets again, because a scorer has missed some.</summary>
    Resend = 2,
    Snapshot = 3,
}

/// <summary>A message from a later release. It is sound, so it must wait for an upgrade and not be rejected.</summary>
internal sealed class LaterFormatException(int version)
    : Exception($"A message has format version {version}, and this release reads up to {Envelope.Version}. It waits until this worker is upgraded.");

/// <summary>How every message between the stages begins: a mark that no text has, the format's version, and the kind.</summary>
internal static class Envelope
{
    public const byte Version = 1;

    private static ReadOnlySpan<byte> Mark => [0xF5, (byte)'S', (byte)'V'];

    public static void Write(ByteWriter writer, MessageKind kind)
    {
        writer.WriteRaw(Mark);
        writer.WriteByte(Version);
        writer.WriteByte((byte)kind);
    }

    public static byte[] Bare(MessageKind kind) => [.. Mark, Version, (byte)kind];

    /// <summary>Gives a reader of what follows.</summary>
    public static ByteReader Open(ReadOnlySpan<byte> message, out MessageKind kind)
    {
        if (!message.StartsWith(Mark))
            throw Foreign();
        var reader = new ByteReader(message[Mark.Length..]);
        if (reader.ReadByte() is > Version and var later)
            throw new LaterFormatException(later);
        kind = (MessageKind)reader.ReadByte();
        return reader;
    }

    public static InvalidDataException Foreign() =>
        new("This topic is for survival's own messages, and this is not one. Send records to an input topic.");
}
