using Survival.Core;

namespace Survival.Ingest.Sources;

/// <summary>The part of a stream that is being parsed. It grows for a long record, but never far past the limit on one.</summary>
internal sealed class ByteWindow(Content content, ReadOptions options) : IDisposable
{
    /// <summary>Spare bytes after <see cref="End"/>, so that a vector may be loaded at any place before it.</summary>
    public const int Slack = 32;

    public static readonly string Oversized = $"The record is larger than the limit of {Limits.RecordBytes >> 20} MiB a record.";

    private readonly Stream _stream = content.Open();

    public byte[] Bytes { get; private set; } = new byte[content.BufferLength + Slack];

    public int Start { get; set; }

    public int End { get; private set; }

    /// <summary>Whether the stream has nothing after <see cref="End"/>.</summary>
    public bool IsLast { get; private set; }

    public ReadOnlySpan<byte> Rest => Bytes.AsSpan(Start, End - Start);

    /// <summary>Reads on, moving the unparsed bytes to the front. False if the stream has ended or the window holds more than a record may.</summary>
    public bool More()
    {
        var kept = End - Start;
        if (IsLast || kept > Limits.RecordBytes)
            return false;
        var into = 2 * kept > Bytes.Length - Slack ? new byte[(2 * kept) + Slack] : Bytes;
        Rest.CopyTo(into);
        var room = into.AsSpan(kept, into.Length - Slack - kept);
        var count = _stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        (Bytes, Start, End, IsLast) = (into, 0, kept + count, count < room.Length);
        return true;
    }

    public LimitException Refusal(long line) => new($"{options.Source}, line {line}: {Oversized}");

    /// <summary>Passes over the rest of a line that is too long. A request is refused instead, as is a line that seems never to end.</summary>
    public void SkipOversizedLine(long line)
    {
        for (long skipped = 0; !options.IsRequest && skipped <= Limits.RequestBytes;)
        {
            var end = Rest.IndexOfAny((byte)'\n', (byte)'\r');
            skipped += Rest.Length;
            Start = end < 0 ? End : Start + end;
            if (end >= 0 || !More())
                return;
        }

        throw Refusal(line);
    }

    public void Dispose() => _stream.Dispose();
}
