using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Records;
using Survival.Ingest.Sources;
using Survival.Ingest.Tables;

namespace Survival.Ingest;

/// <summary>
/// The one way from a file or request, in any format, to checked records. Opening it finds the columns, so a file that cannot be
/// understood is refused before anything is stored.
/// </summary>
internal sealed class RecordReader : IDisposable
{
    private readonly Content _content;
    private readonly IRecords _records;
    private readonly ReadOptions _options;

    /// <param name="stream">It stays open, and must not be moved while the reader is in use.</param>
    public RecordReader(Stream stream, RecordKind kind, ReadOptions options)
    {
        _options = options with { Mapping = Mappings.For(kind, options.Fleet, options.Mapping) };
        _content = new Content(stream, _options);
        try
        {
            _records = Feeds.FeedRecords.Open(_content, kind, _options) ?? Open(kind);
        }
        catch
        {
            _content.Dispose();
            throw;
        }
    }

    /// <summary>Which column holds which field; null for JSON records of our own shape.</summary>
    public Layout? Layout => (_records as TableRecords)?.Layout;

    /// <summary>Whether the content is in a vendor's format.</summary>
    public bool IsFeed => _records is Feeds.FeedRecords;

    /// <summary>How much has been read, from 0 to 1.</summary>
    public double Share => _content.Share();

    /// <summary>Each batch is valid until the next is asked for.</summary>
    public static IEnumerable<RecordBatch> Read(Stream stream, RecordKind kind, ReadOptions options)
    {
        using var reader = new RecordReader(stream, kind, options);
        foreach (var batch in reader.Batches())
            yield return batch;
    }

    /// <summary>Each batch is valid until the next is asked for. They can be gone through once.</summary>
    public IEnumerable<RecordBatch> Batches() => Batching.Of(_records, _options.Source, readAhead: !_options.IsRequest);

    public void Dispose()
    {
        _records.Dispose();
        _content.Dispose();
    }

    private IRecords Open(RecordKind kind)
    {
        var isJson = _content.Format == ContentFormat.Json;
        var areMessages = isJson && JsonRecords.AreMessages(_content, kind, _options);

        // A file of work orders is typed by people, and read as a table its spellings of one component are merged.
        if (areMessages && (kind != RecordKind.Maintenance || _options.IsRequest))
            return new JsonRecords(_content, kind, _options);
        try
        {
            var table = new Table(_content, _options, name => Vocabulary.FieldOf(name, kind, _options.Mapping) is not null);
            return kind switch
            {
                RecordKind.Telemetry => new TelemetryRecords(table, _options),
                RecordKind.Maintenance => new MaintenanceRecords(table, _options),
                _ => new AssetListRecords(table, _options),
            };
        }
        catch (InputException unfit) when (
            (areMessages && unfit is not LimitException) || (unfit is MissingColumnException && isJson && _options.IsRequest))
        {
            // No flag would help, or nobody is there to pass one. Each record is kept with what it lacks.
            return new JsonRecords(_content, kind, _options);
        }
    }
}
