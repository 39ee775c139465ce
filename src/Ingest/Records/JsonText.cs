using System.Text.Json;
using System.Text.Unicode;
using Survival.Core;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Records;

/// <summary>How JSON is parsed here, and what is said when it cannot be.</summary>
internal static class JsonText
{
    public const string NotAnObject = "The record is not a JSON object. Send one object a record, such as {\"asset\":\"T17\",…}.";

    public static readonly JsonReaderOptions ReaderOptions =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.JsonDepth };

    public static readonly JsonDocumentOptions DocumentOptions =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.JsonDepth };

    public static string Explain(Exception broken) => broken switch
    {
        JsonException when broken.Message.Contains("maximum configured depth", StringComparison.Ordinal) => JsonSplitter.TooDeep,
        JsonException json => $"The record is not valid JSON: {json.Message.Split(" LineNumber")[0]}",
        _ => "The record has text that is not valid Unicode. Send it as UTF-8, or name its encoding with --encoding.",
    };

    /// <summary>Python writes NaN and Infinity bare, which JSON forbids. Gives the record with those in quotes, or null if it has none.</summary>
    public static byte[]? Repair(ReadOnlySpan<byte> json)
    {
        if ((json.IndexOf("NaN"u8) < 0 && json.IndexOf("Infinity"u8) < 0) || !Utf8.IsValid(json))
            return null;
        var repaired = new List<byte>(json.Length + 16);
        var inText = false;
        for (var at = 0; at < json.Length;)
        {
            var rest = json[at..];
            var bare = inText ? 0 : rest.StartsWith("NaN"u8) ? 3 : rest.StartsWith("Infinity"u8) ? 8 : rest.StartsWith("-Infinity"u8) ? 9 : 0;
            var length = bare > 0 ? bare : inText && rest is [(byte)'\\', _, ..] ? 2 : 1;
            inText ^= rest[0] == '"';
            repaired.AddRange(bare > 0 ? [(byte)'"', .. rest[..length], (byte)'"'] : rest[..length]);
            at += length;
        }

        return repaired.Count == json.Length ? null : [.. repaired];
    }
}
