using System.Text.Json;
using Survival.Core;
using Survival.Ingest.Cells;
using Survival.Ingest.Records;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Feeds.Documents;

/// <summary>
/// Parses one JSON document, an array of them, or one a line. After a broken one it goes on at the next line that begins with a
/// brace.
/// </summary>
internal sealed class JsonParts(ReadOnlyMemory<byte> text, Func<string, bool> isRecord)
{
    // For each open bracket, the name that its items take if it is an array.
    private readonly Stack<string?> _arrays = new();
    private TreeBuilder? _tree;
    private JsonReaderState _state;
    private int _at;
    private int _start;
    private int _openArrays;
    private int _counted;
    private long _line = 1;

    public static IEnumerable<Part> Of(ReadOnlyMemory<byte> text, Func<string, bool> isRecord)
    {
        var parts = new JsonParts(text, isRecord);
        while (parts.Next() is { } part)
            yield return part;
    }

    private Part? Next()
    {
        if (_tree is null && !Begin())
        {
            var isCutShort = _openArrays > 0;
            _openArrays = 0;
            return isCutShort
                ? new BrokenPart(new InputException("The JSON array is never closed, so the text was cut short."), default, LineAt(_at))
                : null;
        }

        try
        {
            return text.Span[_start] == '{' ? Read(_tree!) : Skip(new InputException("The text is not a JSON object or an XML document."));
        }
        catch (LimitException tooLarge)
        {
            return Skip(tooLarge);
        }
        catch (JsonException broken)
        {
            var reason = JsonText.Explain(broken);
            return Skip(reason == JsonSplitter.TooDeep ? new LimitException(reason) : new InputException(reason));
        }
        catch (InvalidOperationException notUnicode)
        {
            return Skip(new InputException(JsonText.Explain(notUnicode)));
        }
    }

    private bool Begin()
    {
        var bytes = text.Span;
        for (; _at < bytes.Length; _at++)
        {
            var rest = bytes[_at..];
            if (rest.StartsWith("//"u8) || rest.StartsWith("```"u8))
                _at += rest.IndexOf((byte)'\n') is >= 0 and var end ? end : rest.Length - 1;
            else if (" \t\r\n,[]"u8.Contains(rest[0]))
                _openArrays += rest[0] switch { (byte)'[' => 1, (byte)']' => -1, _ => 0 };
            else
                break;
        }

        if (_at == bytes.Length)
            return false;
        (_tree, _state, _start) = (new TreeBuilder(isRecord), new JsonReaderState(JsonText.ReaderOptions), _at);
        _arrays.Clear();
        return true;
    }

    private Part Read(TreeBuilder tree)
    {
        var json = new Utf8JsonReader(text.Span[_at..], isFinalBlock: true, _state);
        var (key, isEmpty) = ("", false);
        while (json.Read())
        {
            var position = _at + (int)json.BytesConsumed;
            tree.Reach(position - _start);
            var name = _arrays.TryPeek(out var array) ? array ?? key : key;
            switch (json.TokenType)
            {
                case JsonTokenType.PropertyName:
                    key = LocalName(json.ValueIsEscaped ? json.GetString()! : Names.Of(json.ValueSpan));
                    break;
                case JsonTokenType.StartArray:
                    _arrays.Push(name);
                    break;
                case JsonTokenType.EndArray:
                    // An empty list still shows what kind of document this is.
                    if (isEmpty)
                        tree.Current.Add(new Node(name));
                    _arrays.Pop();
                    break;
                case JsonTokenType.StartObject:
                    tree.Open(name, position - 1 - _start, LineAt(position));
                    _arrays.Push(null);
                    break;
                case JsonTokenType.EndObject:
                    _arrays.Pop();
                    if (tree.Close(position - _start) is not { } part)
                        break;
                    (_at, _state, _tree) = (position, json.CurrentState, part is RootPart ? null : tree);
                    return part;
                case JsonTokenType.String:
                    tree.Current.Add(new Node(name, json.ValueIsEscaped ? json.GetString() : NameText.Decode(json.ValueSpan)));
                    break;
                case JsonTokenType.Null:
                    tree.Current.Add(new Node(name));
                    break;
                default:
                    tree.Current.Add(new Node(name, NameText.Decode(json.ValueSpan)) { IsLiteral = true });
                    break;
            }

            isEmpty = json.TokenType == JsonTokenType.StartArray;
        }

        throw new JsonException("The text ends inside an object.");
    }

    /// <summary>JSON that was converted from XML keeps the marks of attributes and namespaces.</summary>
    private static string LocalName(string key) => key.AsSpan().LastIndexOfAny('@', ':') is >= 0 and var mark ? key[(mark + 1)..] : key;

    private BrokenPart Skip(InputException fault)
    {
        var line = LineAt(_start);
        _at = Math.Max(_at, _start + 1);
        _at = text.Span[_at..].IndexOf("\n{"u8) is >= 0 and var next ? _at + next : text.Length;
        (_tree, _openArrays) = (null, 0);
        return new BrokenPart(fault, text[_start.._at], line);
    }

    private long LineAt(int position)
    {
        _line += position >= _counted ? text.Span[_counted..position].Count((byte)'\n') : -text.Span[position.._counted].Count((byte)'\n');
        _counted = position;
        return _line;
    }
}
