using System.Text;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Cells;
using Survival.Ingest.Feeds.Documents;
using Survival.Ingest.Feeds.Iso15143;
using Survival.Ingest.Feeds.Rfms;
using Survival.Ingest.Feeds.Traccar;
using Survival.Ingest.Records;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Feeds;

/// <summary>Decodes a vendor's documents, for files, requests, topics and pollers alike. For one thread.</summary>
internal sealed class FeedDecoder
{
    /// <summary>A rejection takes far more memory than the two bytes of an empty record.</summary>
    public const int MostRejections = 50_000;

    public static readonly string TooManyRejections =
        $"More than the limit of {MostRejections:N0} records a document are unreadable. Check the format.";

    private readonly RecordKind _kind;
    private readonly ReadingWriter _writer;
    private readonly string? _unnamed;
    private readonly Dictionary<(string Asset, string Field), string> _serials = [];

    /// <param name="mapping">It may choose the field that names the asset, supply the asset, and rename signals.</param>
    public FeedDecoder(FeedFormat format, RecordKind kind, FleetSettings? fleet, FileMapping mapping)
    {
        Format = FormatOf(format);
        if (kind == RecordKind.Maintenance)
            throw new InputException($"{Format.Title} carries telemetry, and no work orders. Give it as telemetry.");
        mapping = Mappings.For(kind, fleet, mapping);
        (_kind, _writer, _unnamed) = (kind, new ReadingWriter(fleet, mapping), mapping.Set.GetValueOrDefault(Vocabulary.Asset));

        // The fleet file's mapping may be meant for the user's CSV files, and then names no field of this format.
        var chosen = mapping.Map.TryGetValue(Vocabulary.Asset, out var field) ? Spelling.Match(field, Format.AssetFields) : null;
        AssetFields = chosen is null ? Format.AssetFields : [chosen];
    }

    public IVendorFormat Format { get; }

    /// <summary>The first of these that a record has names its asset.</summary>
    public IReadOnlyList<string> AssetFields { get; }

    /// <summary>The asset that was asked for, whatever its records call it.</summary>
    public string? Asset { get; set; }

    /// <summary>Whether all the documents are pages of one snapshot, in which a name can belong to only one machine.</summary>
    public bool IsOneSnapshot { get; init; }

    public IReadOnlyCollection<string> UnlistedCounters => _writer.UnlistedCounters;

    public static IVendorFormat FormatOf(FeedFormat format) => format switch
    {
        FeedFormat.Iso15143 => new Iso15143Format(),
        FeedFormat.Rfms => new RfmsFormat(),
        FeedFormat.Traccar => new TraccarFormat(),
        _ => throw new ArgumentOutOfRangeException(nameof(format), format, "Not a vendor's format."),
    };

    public static IEnumerable<Part> Parse(ReadOnlyMemory<byte> text, Func<string, bool> isRecord)
    {
        text = text.Span.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text;
        return text.Span.TrimStart(TextFormats.Space) switch
        {
            [] => [new BrokenPart(new InputException("The record is empty."), text, 1)],
            [(byte)'<', ..] and var xml => XmlParts.Of(text[^xml.Length..], isRecord),
            _ => JsonParts.Of(JsonText.Repair(text.Span) ?? text, isRecord),
        };
    }

    /// <summary>A text's records and pages. A document of another kind, such as a vendor's error, counts as broken.</summary>
    public IEnumerable<Part> Parts(ReadOnlyMemory<byte> text)
    {
        foreach (var part in Parse(text, Format.IsRecord))
        {
            var shape = part is RootPart { Records: 0 } bare ? Format.ShapeOf(bare.Node) : DocumentShape.Page;
            if (shape == DocumentShape.Record)
                yield return new RecordPart(((RootPart)part).Node, part.Line);
            yield return shape == DocumentShape.Foreign ? Refuse((RootPart)part) : part;
        }
    }

    /// <summary>Adds a record's readings, or a rejection.</summary>
    public void Add(Part part, long line, DateTimeOffset now, RecordBatch into)
    {
        if (part is RecordPart record)
        {
            Add(record.Node, line, now, into);
        }
        else if (part is BrokenPart { Skipped.Span: var text } broken)
        {
            var kept = text.Length > Limits.RecordBytes ? text[..Limits.NameLength] : text;
            into.Rejections.Add(MessageReader.Rejected(kept, _kind, line, into.Source, broken.Fault.Message));
        }

        if (part is not RecordPart && !IsOneSnapshot)
            _serials.Clear();
    }

    public string? AssetOf(Node record)
    {
        var identity = Format.Identity(record);
        var name = AssetFields.Select(field => identity?[field]?.Text).FirstOrDefault(text => text is not null);
        return Asset ?? (name is null ? _unnamed : Names.Of(NameText.Clean(name)));
    }

    /// <summary>Owners type their own numbers, and two machines' meters under one name would make nonsense of both.</summary>
    private string? Clash(string asset, Node? identity)
    {
        if (Asset is not null || (identity?["PIN"] is { Text: not null } pin ? pin : identity?["SerialNumber"]) is not { Text: { } serial } field)
            return null;
        var key = (asset, field.Name);
        return _serials.TryAdd(key, serial) || _serials[key] == serial
            ? null
            : $"Two machines are called {Spelling.Quote(asset)}: {field.Name} {Spelling.Quote(_serials[key])} and {Spelling.Quote(serial)}. "
                + $"Rename one at the vendor, or name assets by {field.Name} (--map asset={field.Name}, or a feed's AssetField).";
    }

    private BrokenPart Refuse(RootPart root)
    {
        var json = Encoding.UTF8.GetBytes(root.Node.ToJson());
        var reason = VendorError.In(root.Node) is { } error ? $"This is a vendor's error message, and has no readings: {error}"
            : Recognition.Of(json) is { } other && FormatOf(other).Title != Format.Title
                ? $"This is not {Format.Title}. It looks like the format {Words.Of(other)}."
            : $"This is not {Format.Title}. Check the format's name.";
        return new BrokenPart(new InputException(reason), json, root.Line);
    }

    private void Add(Node record, long line, DateTimeOffset now, RecordBatch into)
    {
        var asset = AssetOf(record);
        var fault = asset is null
            ? $"The asset is missing: the record has no {string.Join(" or ", AssetFields)}. For a file, name it with --set asset=NAME."
            : RecordChecks.Name(asset, Vocabulary.Asset) ?? Clash(asset, Format.Identity(record));
        if (fault is not null)
        {
            into.Rejections.Add(new Rejection(_kind, into.Source, line, fault) { Record = record.ToJson() });
            return;
        }

        var scope = RejectionScope.Record;
        if (_kind == RecordKind.Assets)
        {
            var attributes = Format.Attributes(record).Where(pair => pair.Value is not null).ToDictionary(pair => pair.Name, pair => pair.Value!);
            var described = new AssetRecord(asset!) { Attributes = attributes };
            if ((fault = RecordChecks.Of(described)) is null)
                into.Assets.Add(new Located<AssetRecord>(described, line));
        }
        else
        {
            _writer.Begin(asset!, line, now, into.Readings);
            Format.Read(record, _writer);
            (fault, scope) = _writer.Committed > 0
                ? (_writer.Faults, RejectionScope.Value)
                : (_writer.Faults ?? RecordChecks.MeasurementCount(0), scope);
        }

        if (fault is not null)
            into.Rejections.Add(new Rejection(_kind, into.Source, line, fault) { Scope = scope, Asset = asset, Record = record.ToJson() });
    }
}
