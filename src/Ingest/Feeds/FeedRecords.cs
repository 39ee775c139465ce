using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Feeds.Documents;
using Survival.Ingest.Records;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Feeds;

/// <summary>
/// A file or request in a vendor's format. It is refused whole if none of it is sound; otherwise a broken document costs only itself.
/// </summary>
internal sealed class FeedRecords : IRecords
{
    private readonly FeedDecoder _decoder;
    private readonly ReadOptions _options;
    private readonly IEnumerator<Part> _parts;
    private readonly Queue<Part> _ahead = new();
    private int _records;
    private int _rejections;

    private FeedRecords(Content content, FeedFormat format, RecordKind kind, ReadOptions options)
    {
        (_decoder, _options) = (new FeedDecoder(format, kind, options.Fleet, options.Mapping), options);
        if (content.Format is ContentFormat.Workbook or ContentFormat.Parquet)
            throw new InputException($"{options.Source} is a table, and {_decoder.Format.Title} is JSON or XML. Leave out the format.");
        _parts = Parts(content).GetEnumerator();
        while (_ahead.Count < FeedDecoder.MostRejections && _parts.MoveNext())
        {
            _ahead.Enqueue(_parts.Current);
            if (_parts.Current is not BrokenPart)
                return;
        }

        if (_ahead.TryPeek(out var first))
            throw Refusal((BrokenPart)first);
    }

    /// <summary>Null if no vendor's format is named or recognised.</summary>
    public static FeedRecords? Open(Content content, RecordKind kind, ReadOptions options)
    {
        var named = string.IsNullOrEmpty(options.Format) ? FeedFormat.Json : FeedFormats.Parse(options.Format);

        // One command may bring a feed together with tables of work orders and assets, so the name is the telemetry's only.
        var format = named == FeedFormat.Json || kind != RecordKind.Telemetry ? Recognition.Of(content.Head) : named;
        return format is null ? null : new FeedRecords(content, format.Value, kind, options);
    }

    public bool ReadInto(RecordBatch batch)
    {
        if (!_ahead.TryDequeue(out var part) && (part = _parts.MoveNext() ? _parts.Current : null) is null)
        {
            Summarise();
            return false;
        }

        var before = batch.Rejections.Count;
        if (_options.IsRequest && part is BrokenPart { Fault: LimitException } tooLarge)
            throw Refusal(tooLarge);
        _decoder.Add(part, part.Line, _options.Now, batch);
        _records += part is RecordPart ? 1 : 0;
        _rejections += batch.Rejections.Count - before;
        return _options.IsRequest && _rejections > FeedDecoder.MostRejections ? throw new LimitException(FeedDecoder.TooManyRejections) : true;
    }

    public void Dispose() => _parts.Dispose();

    private InputException Refusal(BrokenPart broken)
    {
        var message = $"{_options.Source}, line {broken.Line}: {broken.Fault.Message}";
        return broken.Fault is LimitException ? new LimitException(message) : new InputException(message);
    }

    private void Summarise()
    {
        _options.Tell(_records == 0
            ? $"an empty page of {_decoder.Format.Title}."
            : $"read as {_decoder.Format.Title}, {Words.Count(_records, "record")}. "
                + $"Assets are named by {string.Join(", or else ", _decoder.AssetFields)}.");
        if (_options.Fleet is not null && _decoder.UnlistedCounters.Count > 0)
            _options.Tell($"these are running totals; list them in the fleet file with `kind: counter`: {Spelling.List(_decoder.UnlistedCounters)}.");
    }

    /// <summary>A page may be as long as a request. A longer file must be a log of messages, and is taken one at a time.</summary>
    private IEnumerable<Part> Parts(Content content)
    {
        if (Whole(content) is { } text)
            return _decoder.Parts(text);
        return content.Format == ContentFormat.Json
            ? Logged(content)
            : throw new LimitException(
                $"{_options.Source} is larger than the limit of {Limits.RequestBytes >> 20} MiB a document. Save it in pages.");
    }

    private IEnumerable<Part> Logged(Content content)
    {
        using var messages = new JsonSplitter(content, _options);
        while (messages.Read())
        {
            var text = messages.Record.ToArray();
            foreach (var part in messages.Fault is { } fault ? [new BrokenPart(new InputException(fault), text, 0)] : _decoder.Parts(text))
                yield return part with { Line = messages.Line };
        }
    }

    private static byte[]? Whole(Content content)
    {
        // Measuring first costs a second pass over the stream, and saves a buffer that doubles.
        var length = 0;
        using (var measured = content.Open())
        {
            var buffer = new byte[Math.Min(content.BufferLength, 1 << 16)];
            for (int count; length <= Limits.RequestBytes && (count = measured.Read(buffer)) > 0;)
                length += count;
        }

        if (length > Limits.RequestBytes)
            return null;
        using var stream = content.Open();
        var text = new byte[length];
        stream.ReadExactly(text);
        return text;
    }
}
