namespace Survival.Ingest.Sources;

/// <summary>The members that every read-only stream has in common.</summary>
internal abstract class ReadStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}

/// <summary>A place of its own in a seekable stream, so that a file can be looked through while it is being read.</summary>
internal sealed class StreamView(Stream whole, long origin) : ReadStream
{
    public override bool CanSeek => true;

    public override long Length => whole.Length - origin;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        whole.Position = origin + Position;
        var count = whole.Read(buffer);
        Position += count;
        return count;
    }
}
