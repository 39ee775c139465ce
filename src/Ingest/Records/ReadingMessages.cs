using System.Text.Json;
using Survival.Contracts;
using Survival.Core.Records;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Records;

/// <summary>Parses one JSON reading without allocating, once its names have been seen. For one thread.</summary>
internal sealed class ReadingMessages(FleetSettings? fleet, FileMapping mapping)
{
    private const string Signals = "signals";
    private readonly JsonFields _fields = new(fleet, mapping);
    private readonly JsonMeasurements _measurements = new(fleet, mapping);
    private readonly NameCache _assets = new();
    private readonly NameCache _keys = new();

    /// <summary>Set for a file, whose order means something. Messages arrive in any order.</summary>
    public RepeatedHour? RepeatedHour { get; init; }

    /// <summary>The asset of the last message, if it had a sound one.</summary>
    public string? Asset { get; private set; }

    /// <summary>What was wrong with single values of the last message.</summary>
    public List<string> BadValues => _measurements.BadValues;

    /// <summary>Commits the reading, or gives the reason not to. The caller discards what was added, and catches broken JSON.</summary>
    public string? Read(ReadOnlySpan<byte> message, long line, long now, ReadingBatch readings)
    {
        Asset = null;
        _measurements.Begin();
        if (TryReadUsual(message, readings, out var usual))
            return Commit(usual, line, now, readings);
        readings.Discard();

        var json = new Utf8JsonReader(message, JsonText.ReaderOptions);
        if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
            return JsonText.NotAnObject;

        string? assetFault = "The asset is missing.", timeFault = "The time is missing.";
        (long Earlier, long Later) times = default;
        bool hasSignals = false, hasOthers = false, hasOwnAsset = false, hasOwnTime = false;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var key = _fields.Text(ref json, message);
            var own = key.SequenceEqual("asset"u8) ? Vocabulary.Asset : key.SequenceEqual("time"u8) ? Vocabulary.Time : key.SequenceEqual("signals"u8)
                ? Signals : null;
            var field = own ?? FieldOf(key);
            json.Read();
            if (field == Vocabulary.Asset && !hasOwnAsset && (own is not null || Asset is null))
                (assetFault, hasOwnAsset) = (ReadAsset(_fields.Text(ref json, message), json.TokenType), own is not null);
            else if (field is Vocabulary.Time or Vocabulary.Date && !hasOwnTime && (own is not null || timeFault is not null)
                && json.TokenType != JsonTokenType.Null)
                (timeFault, hasOwnTime) = (_fields.Time(_fields.Text(ref json, message), Vocabulary.Time, out times), own is not null);
            else if (field == Signals)
                hasSignals |= _measurements.AddSignals(ref json, message, readings);
            else if (field == Vocabulary.Event)
                _measurements.AddEvents(ref json, message, readings);
            else
                hasOthers = true;
            json.Skip();
        }

        // Reading on throws if anything follows the object.
        json.Read();
        if (hasOthers && !hasSignals)
            AddFlat(message, readings);
        if (Asset is null && mapping.Set.TryGetValue(Vocabulary.Asset, out var constant))
            (Asset, assetFault) = (constant, RecordChecks.Name(constant, Vocabulary.Asset));
        return assetFault ?? timeFault ?? _measurements.Fault ?? Commit(times, line, now, readings);
    }

    /// <summary>Most messages are a known asset, a time, and the signals of the message before, in that order.</summary>
    private bool TryReadUsual(ReadOnlySpan<byte> message, ReadingBatch readings, out (long Earlier, long Later) times)
    {
        times = default;
        var json = new PlainJson(message);
        if (json.Take('{') && json.TakeKey("asset"u8) && json.TakeText(out var name) && json.Take(',')
            && json.TakeKey("time"u8) && json.TakeText(out var time) && json.Take(',')
            && json.TakeKey("signals"u8) && _measurements.TryAddUsualSignals(ref json, readings) && json.Take('}') && json.AtEnd
            && _assets.TryGet(name, out var asset) && _fields.Time(time, Vocabulary.Time, out times) is null)
        {
            Asset = asset;
        }

        return Asset is not null;
    }

    private string? Commit((long Earlier, long Later) times, long line, long now, ReadingBatch readings)
    {
        var time = RepeatedHour is not null && _fields.HasLocalTimes && readings.Uncommitted is [var first, ..]
            ? RepeatedHour.Choose(Asset!, first.Name, times)
            : times.Earlier;
        var fault = RecordChecks.ReadingTime(time, now)
            ?? (readings.Uncommitted.IsEmpty && BadValues.Count > 0 ? BadValues[0] : RecordChecks.MeasurementCount(readings.Uncommitted.Length));
        if (fault is null)
            readings.Commit(Asset!, time, line);
        return fault;
    }

    /// <summary>The field that a key stands for, or empty. A bare "error" or "eventId" beside the signals is not taken for an event.</summary>
    private string FieldOf(ReadOnlySpan<byte> key)
    {
        if (_keys.TryGet(key, out var field))
            return field;
        var name = NameText.Decode(key);
        field = Spelling.Key(name) == Signals ? Signals : Vocabulary.FieldOf(name, RecordKind.Telemetry, mapping) ?? "";
        var isGuess = field == Vocabulary.Event && Spelling.Key(name) is not ("event" or "events") && !mapping.Map.ContainsKey(field);
        return _keys.Add(key, isGuess || (field.Length > 0 && field != Signals && Vocabulary.Field(field) is null) ? "" : field);
    }

    private string? ReadAsset(ReadOnlySpan<byte> text, JsonTokenType type)
    {
        if (type == JsonTokenType.Number && text.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            Asset = NameText.OfNumber(text);
            return RecordChecks.Name(Asset, Vocabulary.Asset);
        }

        if (type is not (JsonTokenType.String or JsonTokenType.Number))
            return type == JsonTokenType.Null ? "The asset is missing." : "The asset must be text.";
        if (!_assets.TryGet(text, out var asset))
        {
            asset = JsonFields.Name(text, type);
            if (RecordChecks.Name(asset, Vocabulary.Asset) is { } fault)
                return fault;
            asset = _assets.Add(text, asset!);
        }

        Asset = asset;
        return null;
    }

    /// <summary>A message without "signals" is a row of a table: each number is a signal, unless it has one "signal" and its "value".</summary>
    private void AddFlat(ReadOnlySpan<byte> message, ReadingBatch readings)
    {
        var json = new Utf8JsonReader(message, JsonText.ReaderOptions);
        var value = default(Utf8JsonReader);
        string? signal = null;
        json.Read();
        var start = json;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var field = FieldOf(_fields.Text(ref json, message));
            json.Read();
            if (field == Vocabulary.Signal && json.TokenType == JsonTokenType.String)
                signal ??= _measurements.SignalName(ref json, message);
            else if (field == Vocabulary.Value)
                value = json;
            json.Skip();
        }

        if (signal is not null && value.TokenType != JsonTokenType.None)
        {
            _measurements.AddValue(signal, ref value, message, readings);
            return;
        }

        for (json = start; json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
        {
            var key = json;
            json.Read();
            var isMeasured = FieldOf(_fields.Text(ref key, message)) is "" or Vocabulary.Signal or Vocabulary.Value && !key.ValueTextEquals("id"u8);
            var isNumber = json.TokenType is JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False
                || (json.TokenType == JsonTokenType.String && NumberText.TryPlain(json.ValueSpan, NumberText.Point, out _));
            if (isMeasured && isNumber)
                _measurements.AddValue(_measurements.SignalName(ref key, message), ref json, message, readings);
        }
    }
}
