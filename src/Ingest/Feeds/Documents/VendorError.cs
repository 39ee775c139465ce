namespace Survival.Ingest.Feeds.Documents;

/// <summary>What a server says in the body of an error: OAuth's and rFMS's fields, problem details, and the usual home-made shapes.</summary>
internal static class VendorError
{
    private const int Longest = 300;
    private static readonly string[] Fields =
        ["error", "errors", "errorCode", "title", "error_description", "errorMessage", "message", "detail", "faultstring"];

    public static string? In(Node root) =>
        Phrases(root).Distinct().Take(4).ToList() is { Count: > 0 } phrases ? Shorten(string.Join(": ", phrases)) : null;

    /// <summary>Null if the body is neither JSON nor XML, or says nothing.</summary>
    public static string? In(ReadOnlyMemory<byte> body) =>
        FeedDecoder.Parse(body, _ => false).FirstOrDefault() is RootPart root ? In(root.Node) : null;

    /// <summary>Another party's text, fit for one line of a log or a terminal.</summary>
    public static string Shorten(string text) =>
        string.Concat(text.Take(Longest).Select(character => char.IsControl(character) || char.IsSurrogate(character) ? ' ' : character))
        + (text.Length > Longest ? "…" : "");

    private static IEnumerable<string> Phrases(Node node) =>
        Fields.SelectMany(node.All).Concat(node.All("fault")).SelectMany(field => field.Text is { } text ? [text] : Phrases(field));
}
