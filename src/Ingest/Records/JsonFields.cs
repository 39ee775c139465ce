using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Survival.Contracts;
using Survival.Core;
using Survival.Ingest.Cells;
using Survival.Ingest.Tables;

namespace Survival.Ingest.Records;

/// <summary>Names and times in a JSON message, which unlike a file has no other rows to settle its conventions.</summary>
internal sealed class JsonFields(FleetSettings? fleet, FileMapping mapping)
{
    private readonly LocalTimes _local = LocalTimes.In(fleet?.TimeZone);
    private readonly DateOrder? _order = DateOrders.Named(mapping.DateOrder);
    private byte[] _unescaped = new byte[Limits.NameLength];

    public bool HasLocalTimes => !_local.IsUtc;

    /// <summary>A string, key or number as a name; null for anything else.</summary>
    public static string? Name(ReadOnlySpan<byte> text, JsonTokenType type) => type switch
    {
        JsonTokenType.Number => NameText.OfNumber(text),
        JsonTokenType.String or JsonTokenType.PropertyName =>
            Utf8.IsValid(text) ? NameText.Clean(Encoding.UTF8.GetString(text)) : throw new InvalidOperationException("The text is not UTF-8."),
        _ => null,
    };

    /// <summary>The current token without its escapes, until the next call.</summary>
    public ReadOnlySpan<byte> Text(scoped ref Utf8JsonReader json, ReadOnlySpan<byte> message)
    {
        if (!json.ValueIsEscaped)
            return message.Slice(
                (int)json.TokenStartIndex + (json.TokenType is JsonTokenType.String or JsonTokenType.PropertyName ? 1 : 0), json.ValueSpan.Length);
        if (json.ValueSpan.Length > _unescaped.Length)
            _unescaped = new byte[2 * json.ValueSpan.Length];
        return _unescaped.AsSpan(0, json.CopyString(_unescaped));
    }

    /// <summary>Gives the reason why the text is not a time, or null.</summary>
    public string? Time(ReadOnlySpan<byte> text, string what, out (long Earlier, long Later) utc)
    {
        utc = default;
        if (IsoTime.TryRead(text, out var stamp))
        {
            utc = _local.ToUtc(stamp);
            return null;
        }

        text = text.Trim((byte)' ');
        var number = NumericTime.Number(text);
        var date = number is null ? DateText.Date(text) : null;
        if ((number is { } count ? NumericTime.Read(count) : _order is { } order ? date?.Under(order) : date?.Alone()) is { } spelt)
        {
            utc = _local.ToUtc(spelt);
            return null;
        }

        var quoted = Spelling.Quote(NameText.Decode(text));
        return text.IsEmpty ? $"The {what} is missing."
            : _order is null && date is { Order: null } open && open.Under(DateOrder.Dmy) is not null
                ? $"The {what} {quoted} does not show the order of day and month. Write it like 2026-03-01T08:15:00Z, or pass --date-order " +
                    $"(dateOrder in the fleet file's mappings)."
                : $"The {what} {quoted} is not a date. Write it like 2026-03-01T08:15:00Z.";
    }
}
