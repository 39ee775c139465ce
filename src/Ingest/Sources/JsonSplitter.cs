using System.Text.Json;
using Survival.Core;

namespace Survival.Ingest.Sources;

/// <summary>
/// Cuts one object, an array or a sequence of objects into records by matching brackets. It does not parse them, so a broken record
/// costs only itself.
/// </summary>
internal sealed class JsonSplitter : IDisposable
{
    public static readonly string TooDeep = $"The record is nested deeper than the limit of {Limits.JsonDepth} levels of JSON depth.";

    private static readonly string[] Wrappers =
        ["data", "records", "rows", "items", "value", "results", "readings", "telemetry", "maintenance", "assets", "workorders"];
    private readonly ByteWindow _window;
    private readonly ReadOptions _options;
    private readonly bool _wrapped;
    private bool _inArray;
    private bool _ended;
    private long _line = 1;
    private long _items;

    public JsonSplitter(Content content, ReadOptions options)
    {
        (_window, _options) = (new ByteWindow(content, options), options);
        _window.More();
        _window.Start = WrappedArrayStart(content.Head);
        _wrapped = _window.Start > 0;
    }

    /// <summary>The record's bytes, until the next is read.</summary>
    public ReadOnlyMemory<byte> Record { get; private set; }

    /// <summary>Its line, or its place in an array.</summary>
    public long Line { get; private set; }

    /// <summary>Why the record cannot be parsed, if that is known already.</summary>
    public string? Fault { get; private set; }

    public bool Read()
    {
        (Fault, Record) = (null, default);
        if (!SkipToRecord())
        {
            if (!_inArray)
                return false;
            (_inArray, Line, Fault) = (false, _items + 1, "The JSON array is never closed, so the file was cut short. Copy or export it again.");
            return true;
        }

        Line = _inArray ? ++_items : _line;
        int length, depth;
        do
            (length, depth) = Measure(_window.Rest);
        while (length < 0 && _window.More());

        length = length < 0 ? _window.Rest.Length : length;
        Record = _window.Bytes.AsMemory(_window.Start, length);
        if (length > Limits.RecordBytes)
        {
            if (_inArray || Record.Span.Contains((byte)'\n'))
                throw _window.Refusal(Line);
            (Record, Fault) = (Record[..Limits.NameLength].ToArray(), ByteWindow.Oversized);
            _window.SkipOversizedLine(Line);
            return true;
        }

        if (depth > Limits.JsonDepth)
            Fault = _options.IsRequest ? throw new LimitException($"{_options.Source}, line {Line}: {TooDeep}") : TooDeep;
        _line += Record.Span.Count((byte)'\n');
        _window.Start += length;
        return true;
    }

    public void Dispose() => _window.Dispose();

    /// <summary>Where the records begin in an export such as <c>{"count": 2, "data": [{…}, {…}]}</c>, or 0.</summary>
    private static int WrappedArrayStart(ReadOnlySpan<byte> head)
    {
        if (!head.Contains((byte)'['))
            return 0;
        try
        {
            var json = new Utf8JsonReader(head, isFinalBlock: false, default);
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
                return 0;
            while (json.Read() && json.TokenType == JsonTokenType.PropertyName && Spelling.Key(json.GetString()!) is var key and not "asset")
            {
                if (!json.Read())
                    break;
                var start = (int)json.TokenStartIndex;
                if (json.TokenType == JsonTokenType.StartArray && Wrappers.Contains(key))
                    return head[(start + 1)..].TrimStart(TextFormats.Space) is [(byte)'{' or (byte)']', ..] ? start : 0;
                if (!json.TrySkip())
                    break;
            }
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            // The first record is broken, and will be rejected when it is read.
        }

        return 0;
    }

    private bool SkipToRecord()
    {
        while (!_ended)
        {
            if (_window.Rest.Length < 4)
                _window.More();
            var rest = _window.Rest;
            if (rest.IsEmpty)
                return false;
            if (rest.StartsWith("//"u8) || rest.StartsWith("```"u8))
            {
                while (!_window.Rest.Contains((byte)'\n') && _window.More())
                    continue;
                _window.Start += _window.Rest.IndexOf((byte)'\n') is >= 0 and var end ? end : _window.Rest.Length;
                continue;
            }

            // An array may open only the file, or follow another. Among lines, it is a broken record.
            if (rest[0] == '[' && !_inArray && (_items > 0 || Line == 0))
                _inArray = true;
            else if (rest[0] == ']' && _inArray)
                (_inArray, _ended) = (false, _wrapped);
            else if (rest[0] == '\n' || (rest[0] == '\r' && rest is not [_, (byte)'\n', ..]))
                _line++;
            else if (rest[0] is not ((byte)' ' or (byte)'\t' or (byte)'\r' or (byte)',' or 0x1E))
                return true;
            _window.Start++;
        }

        return false;
    }

    /// <summary>The length of the record at the start, or -1 if it goes on; and its greatest depth.</summary>
    private (int Length, int Depth) Measure(ReadOnlySpan<byte> text)
    {
        if (!_inArray && text[0] != '{')
            return (text.IndexOfAny((byte)'\n', (byte)'\r'), 0);

        int depth = 0, deepest = 0;
        for (var i = 0; i < text.Length; i++)
        {
            switch (text[i])
            {
                case (byte)'"':
                    for (i++; i < text.Length && text[i] is not ((byte)'"' or (byte)'\n'); i++)
                        i += text[i] == '\\' && i + 1 < text.Length && text[i + 1] != '\n' ? 1 : 0;
                    if (i < text.Length && text[i] == '\n' && !_inArray)
                        return (i, deepest);
                    break;
                case (byte)'{' or (byte)'[':
                    deepest = Math.Max(deepest, ++depth);
                    break;
                case (byte)'}' or (byte)']' when --depth <= 0:
                    return (depth == 0 ? i + 1 : Math.Max(i, 1), deepest);
                case (byte)',' when depth == 0:
                    return (i, deepest);

                // A line that begins with a brace is the next record, so this one was cut short.
                case (byte)'\n' when !_inArray && i + 1 < text.Length && text[i + 1] == '{':
                    return (i, deepest);
            }
        }

        return (-1, deepest);
    }
}
