using System.IO.Compression;
using System.Text;
using Survival.Core;

namespace Survival.Ingest.Sources;

internal enum ContentFormat
{
    Delimited,
    Json,
    Xml,
    Workbook,
    Parquet,
}

/// <summary>
/// A file or request, unpacked and in UTF-8, which can be read from its start any number of times. Its format is found from its bytes,
/// because names and content types are so often wrong.
/// </summary>
internal sealed class Content : IDisposable
{
    private const int HeadLength = 1 << 16;
    private readonly ReadOptions _options;
    private readonly List<IDisposable> _owned = [];
    private Func<Stream> _open;

    public Content(Stream stream, ReadOptions options)
    {
        _options = options;
        _open = Rereadable(stream);
        try
        {
            Head = ReadHead();
            if (Head is [0x1F, 0x8B, ..])
                Gunzip();
            Format = Head switch
            {
                [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..] => ContentFormat.Parquet,
                [0xD0, 0xCF, 0x11, 0xE0, ..] => ContentFormat.Workbook,
                [(byte)'P', (byte)'K', 3, 4, ..] => OpenZip(),
                _ => DecodeText(),
            };
            if (Format is ContentFormat.Parquet or ContentFormat.Workbook)
                MakeSeekable();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ContentFormat Format { get; }

    /// <summary>The first bytes.</summary>
    public byte[] Head { get; private set; }

    /// <summary>A buffer size that suits the content: most requests are tiny.</summary>
    public int BufferLength => Head.Length < HeadLength ? Head.Length + 1 : 4 * HeadLength;

    /// <summary>How far through the stored bytes the latest reader is, from 0 to 1.</summary>
    public Func<double> Share { get; private set; } = () => 0;

    public Stream Open() => _open();

    public void Dispose() => _owned.ForEach(owned => owned.Dispose());

    private Func<Stream> Rereadable(Stream stream)
    {
        if (!stream.CanSeek)
            _owned.Add(stream = Spool.Of(stream, _options));
        var (origin, length) = (stream.Position, stream.Length - stream.Position);
        Unpacked.Check(length, length, _options);
        Share = () => (double)(stream.Position - origin) / Math.Max(1, length);
        return () => new StreamView(stream, origin);
    }

    private byte[] ReadHead()
    {
        using var stream = Open();
        var head = GC.AllocateUninitializedArray<byte>(stream.CanSeek ? (int)Math.Min(HeadLength, stream.Length) : HeadLength);
        var length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return length == head.Length ? head : head[..length];
    }

    private void Wrap(Func<Stream, Stream> layer)
    {
        var inner = _open;
        _open = () => layer(inner());
        Head = ReadHead();
    }

    private void Gunzip() => Wrap(packed => new Unpacked(new GZipStream(packed, CompressionMode.Decompress), () => packed.Position, _options));

    private void MakeSeekable()
    {
        using var stream = Open();
        if (!stream.CanSeek)
            _open = Rereadable(stream);
    }

    /// <summary>A workbook, or an archive that holds one text file.</summary>
    private ContentFormat OpenZip()
    {
        MakeSeekable();
        try
        {
            var packed = Open();
            var archive = new ZipArchive(packed);
            _owned.Add(archive);

            // The runtime stops each entry at its declared length, so these sums bound what any reader can get.
            Unpacked.Check(archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, 1L << 40)), packed.Length, _options);
            if (archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
                return ContentFormat.Workbook;
            if (archive.Entries.Where(entry => entry.Length > 0 && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal))
                .ToList() is not [var only])
                throw new InputException(
                    $"{_options.Source} is an archive of several files, or not an Excel workbook. Unpack it, or save it as xlsx or CSV.");
            _open = () => new Unpacked(only.Open(), () => packed.Length, _options);
            Head = ReadHead();
            return DecodeText();
        }
        catch (Exception damage) when (damage is InvalidDataException or ArgumentException or NotSupportedException)
        {
            throw new InputException($"{_options.Source} is a damaged workbook or archive. Copy or export it again.", damage);
        }
    }

    private ContentFormat DecodeText()
    {
        var (encoding, markLength) = TextEncodings.Detect(Head);
        if (encoding is null && _options.Mapping.Encoding is { } name)
            encoding = TextEncodings.Find(name) ?? throw new InputException(TextEncodings.Unknown(name));
        if (encoding is not null)
        {
            Wrap(bytes =>
            {
                bytes.ReadExactly(new byte[markLength]);
                return encoding is UTF8Encoding ? bytes : Encoding.CreateTranscodingStream(bytes, encoding, Encoding.UTF8);
            });
        }

        return TextFormats.Of(Head, _options.Source);
    }
}
