using System.Text.Json;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Records;

/// <summary>The signals and events of one JSON reading.</summary>
internal sealed class JsonMeasurements(FleetSettings? fleet, FileMapping mapping)
{
    private const int MostBadValues = 5;
    private readonly JsonFields _fields = new(fleet, mapping);
    private readonly List<string> _listed = [.. fleet?.Signals.Keys ?? []];
    private readonly NameCache _signals = new();
    private readonly NameCache _codes = new();

    // A sender keeps its signals in one order, so comparing with the last message's name saves hashing it.
    private readonly (byte[]? Key, int Length, string Name)[] _lastAt = new (byte[]?, int, string)[64];

    public List<string> BadValues { get; } = [];

    /// <summary>A reason to reject the whole reading.</summary>
    public string? Fault { get; private set; }

    public void Begin()
    {
        BadValues.Clear();
        Fault = null;
    }

    /// <summary>Whether there was an object of signals, if only an empty one.</summary>
    public bool AddSignals(ref Utf8JsonReader json, ReadOnlySpan<byte> message, ReadingBatch readings)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            Fault ??= json.TokenType == JsonTokenType.Null ? null : "The signals must be an object of names and numbers, such as {\"coolant\":91.5}.";
            return false;
        }

        for (var place = 0; json.Read() && json.TokenType == JsonTokenType.PropertyName; place++)
        {
            ref var last = ref _lastAt[place % _lastAt.Length];
            var name = last.Name;
            if (last.Key is null || !json.ValueSpan.SequenceEqual(last.Key.AsSpan(0, last.Length)))
            {
                name = SignalName(ref json, message);
                if (Fault is null && json.ValueSpan.TryCopyTo(last.Key ?? (last = (new byte[Limits.NameLength], 0, "")).Key))
                    (last.Length, last.Name) = (json.ValueSpan.Length, name);
            }

            json.Read();
            if (json.TokenType == JsonTokenType.Number && NumberText.TryPlain(json.ValueSpan, NumberText.Point, out var value))
                readings.AddSignal(name, value);
            else
                AddValue(name, ref json, message, readings);
        }

        return true;
    }

    /// <summary>Adds an object of plain numbers whose names stand where they stood before. After a no, the caller discards what was added.</summary>
    public bool TryAddUsualSignals(ref PlainJson json, ReadingBatch readings)
    {
        if (!json.Take('{'))
            return false;
        foreach (var (key, length, name) in _lastAt)
        {
            if (key is null || length == 0 || !json.TakeKey(key.AsSpan(0, length)) || !json.TakeNumber(out var value))
                return false;
            readings.AddSignal(name, value);
            if (!json.Take(','))
                return json.Take('}');
        }

        return false;
    }

    public string SignalName(ref Utf8JsonReader json, ReadOnlySpan<byte> message)
    {
        var text = _fields.Text(ref json, message);
        return _signals.TryGet(text, out var name) ? name : Remember(_signals, text, json.TokenType, Vocabulary.Signal);
    }

    public void AddValue(string signal, ref Utf8JsonReader json, ReadOnlySpan<byte> message, ReadingBatch readings)
    {
        var text = _fields.Text(ref json, message).Trim((byte)' ');
        if (NumberText.TryPlain(text, NumberText.Point, out var plain))
            readings.AddSignal(signal, plain);
        else if ((NumberText.Switch(text) ?? (NumberText.IsMissing(text) ? null : Spelt(text))) is { } value)
            readings.AddSignal(signal, value);
        else if (!NumberText.IsMissing(text))
            Bad($"The value {Spelling.Quote(NameText.Decode(text))} of {signal} is not a number.");
        json.Skip();
    }

    /// <summary>A list of codes, a map of code to count, or one code.</summary>
    public void AddEvents(ref Utf8JsonReader json, ReadOnlySpan<byte> message, ReadingBatch readings)
    {
        if (json.TokenType == JsonTokenType.StartObject)
        {
            while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
            {
                var code = Code(ref json, message);
                json.Read();
                if (!NumberText.TryPlain(json.ValueSpan, NumberText.Point, out var count) || count is < 0 or > int.MaxValue
                    || !double.IsInteger(count))
                    Bad($"The count {Spelling.Quote(NameText.Decode(json.ValueSpan))} of {code} is not a whole number from 0 up.");
                else if (count > 0)
                    Add(code, (int)count, readings);
                json.Skip();
            }
        }
        else if (json.TokenType == JsonTokenType.StartArray)
        {
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                AddEvent(ref json, message, readings);
        }
        else
        {
            AddEvent(ref json, message, readings);
        }
    }

    private double? Spelt(ReadOnlySpan<byte> text) => NumberText.Read(text) switch
    {
        { Unit.Length: > 0 } => null,
        var number when mapping.DecimalMark == "comma" => number.WithComma,
        var number => number.IsAmbiguous && mapping.DecimalMark is null ? null : number.WithPoint,
    };

    private void AddEvent(ref Utf8JsonReader json, ReadOnlySpan<byte> message, ReadingBatch readings)
    {
        if (json.TokenType is JsonTokenType.String or JsonTokenType.Number && !json.ValueSpan.IsEmpty)
            Add(Code(ref json, message), 1, readings);
        else if (json.TokenType is not (JsonTokenType.Null or JsonTokenType.String))
            Bad("An event is not a code. Give a list of codes, or a map of code to count.");
        json.Skip();
    }

    /// <summary>Adding a code searches the reading's others, so a flood of them is cut off at the limit.</summary>
    private void Add(string code, int count, ReadingBatch readings)
    {
        if (Fault is null && readings.Uncommitted.Length <= Limits.SignalsPerAsset)
            readings.AddEvent(code, count);
    }

    private string Code(ref Utf8JsonReader json, ReadOnlySpan<byte> message)
    {
        var text = _fields.Text(ref json, message);
        return _codes.TryGet(text, out var code) ? code : Remember(_codes, text, json.TokenType, "event code");
    }

    private string Remember(NameCache cache, ReadOnlySpan<byte> text, JsonTokenType type, string what)
    {
        var name = JsonFields.Name(text, type)!;
        if (RecordChecks.Name(name, what) is { } fault)
        {
            Fault ??= fault;
            return "";
        }

        var mapped = mapping.Map.FirstOrDefault(pair => pair.Value == name && Vocabulary.Field(pair.Key) is null).Key;
        return cache.Add(text, what == Vocabulary.Signal ? mapped ?? Spelling.Match(name, _listed) ?? name : name);
    }

    private void Bad(string reason)
    {
        if (BadValues.Count < MostBadValues)
            BadValues.Add(reason);
    }
}
