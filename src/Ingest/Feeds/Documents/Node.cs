using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Survival.Ingest.Feeds.Documents;

/// <summary>
/// A piece of a vendor's document, the same whether that was XML or JSON. Attributes are children, an array is a run of children with one
/// name, and names match in any case.
/// </summary>
internal sealed class Node(string name, string? text = null)
{
    private static readonly List<Node> None = [];
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private List<Node>? _children;

    public string Name { get; } = name;

    /// <summary>Trimmed, and null rather than empty.</summary>
    public string? Text { get; set => field = Trimmed(value); } = Trimmed(text);

    /// <summary>Whether JSON gave a number or a Boolean here, and not a string.</summary>
    public bool IsLiteral { get; init; }

    public IReadOnlyList<Node> Children => _children ?? None;

    public Node? this[string child]
    {
        get
        {
            foreach (var node in _children ?? None)
            {
                if (node.Is(child))
                    return node;
            }

            return null;
        }
    }

    public bool Is(string other) => Name.Equals(other, StringComparison.OrdinalIgnoreCase);

    public IEnumerable<Node> All(string child) => Children.Where(node => node.Is(child));

    public void Add(Node child) => (_children ??= []).Add(child);

    /// <summary>As JSON that the same decoder reads, so that a rejected record can be mended and sent again.</summary>
    public string ToJson()
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, Readable))
            Write(json);
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private static string? Trimmed(string? value) => string.IsNullOrWhiteSpace(value) ? null : value.Trim();

    private void Write(Utf8JsonWriter json)
    {
        if (_children is null)
        {
            if (IsLiteral)
                json.WriteRawValue(Text!);
            else
                json.WriteStringValue(Text);
            return;
        }

        json.WriteStartObject();
        foreach (var same in _children.GroupBy(child => child.Name))
        {
            json.WritePropertyName(same.Key);
            var isArray = same.Count() > 1;
            if (isArray)
                json.WriteStartArray();
            foreach (var child in same)
                child.Write(json);
            if (isArray)
                json.WriteEndArray();
        }

        json.WriteEndObject();
    }
}
