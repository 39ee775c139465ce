using System.Text;
using System.Text.Json;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Cells;
using Survival.Ingest.Records;
using Survival.Ingest.Sources;

namespace Survival.Ingest;

/// <summary>Reads JSON records one message at a time. It never throws on bad bytes, and a sound reading allocates nothing. For one thread.</summary>
internal sealed class MessageReader(FleetSettings? fleet = null)
{
    private ReadingMessages? _readings;
    private OrderMessages? _orders;
    private OrderMessages? _assets;

    /// <summary>Gives the time zone, the stored mappings, and the spelling of signals and components.</summary>
    public FleetSettings? Fleet
    {
        get;
        set
        {
            if (!ReferenceEquals(field, value))
                (field, _readings, _orders, _assets) = (value, null, null, null);
        }
    } = fleet;

    /// <summary>For the records of one file: its flags. Their order then also tells the passes of a repeated hour apart.</summary>
    public FileMapping? FileMapping { get; init; }

    /// <summary>Adds the record to the batch, or else its rejection under the batch's source.</summary>
    public void Read(ReadOnlySpan<byte> json, RecordKind kind, long line, DateTimeOffset now, RecordBatch into)
    {
        var record = json.StartsWith(Encoding.UTF8.Preamble) ? json[Encoding.UTF8.Preamble.Length..] : json;
        if (record.Length > Limits.RecordBytes || record.TrimStart(TextFormats.Space).IsEmpty)
        {
            var reason = record.Length > Limits.RecordBytes ? ByteWindow.Oversized : "The record is empty.";
            into.Rejections.Add(Rejected(record[..Math.Min(record.Length, Limits.NameLength)], kind, line, into.Source, reason));
            return;
        }

        var fault = Parse(record, kind, line, now.UtcTicks, into);
        var badValues = kind == RecordKind.Telemetry && _readings!.BadValues.Count > 0;
        if (fault is null && !badValues)
            return;
        into.Rejections.Add(Rejected(record, kind, line, into.Source, fault ?? string.Join(' ', _readings!.BadValues)) with
        {
            Scope = fault is null ? RejectionScope.Value : RejectionScope.Record,
            Asset = kind switch { RecordKind.Telemetry => _readings!.Asset, RecordKind.Maintenance => _orders!.Asset, _ => _assets!.Asset },
        });
    }

    public static Rejection Rejected(ReadOnlySpan<byte> record, RecordKind kind, long line, string? source, string reason) =>
        new(kind, source, line, reason) { Record = NameText.Decode(record) };

    private FileMapping Mapping(RecordKind kind) => Mappings.For(kind, Fleet, FileMapping ?? new FileMapping());

    private string? Parse(ReadOnlySpan<byte> record, RecordKind kind, long line, long now, RecordBatch into)
    {
        try
        {
            if (kind == RecordKind.Maintenance)
                return (_orders ??= new OrderMessages(kind, Fleet, Mapping(kind))).Read(record, line, now, into);
            if (kind == RecordKind.Assets)
                return (_assets ??= new OrderMessages(kind, Fleet, Mapping(kind))).Read(record, line, now, into);
            _readings ??= new ReadingMessages(Fleet, Mapping(kind)) { RepeatedHour = FileMapping is null ? null : new RepeatedHour() };
            var fault = _readings.Read(record, line, now, into.Readings);
            into.Readings.Discard();
            return fault;
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            into.Readings.Discard();
            return JsonText.Repair(record) is { } repaired ? Parse(repaired, kind, line, now, into) : JsonText.Explain(broken);
        }
    }
}
