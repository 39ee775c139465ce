using Survival.Core;

namespace Survival.Ingest.Feeds;

internal enum FeedFormat
{
    /// <summary>Our own records.</summary>
    Json,
    Iso15143,
    Rfms,
    Traccar,
}

/// <summary>The names by which users choose a format.</summary>
internal static class FeedFormats
{
    /// <summary>
    /// Case, hyphens and points do not count. The names of containers, which are found from the bytes anyway, mean our own records.
    /// </summary>
    public static FeedFormat? Find(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant() switch
    {
        "json" or "ndjson" or "jsonl" or "csv" or "tsv" or "avro" or "jsonschema" or "confluent" or "auto" => FeedFormat.Json,
        "iso15143" or "iso151433" or "iso" or "aemp" or "aemp2" or "aemp20" or "aemp1" or "aemp12" => FeedFormat.Iso15143,
        "rfms" or "rfms4" or "rfms40" or "rfmsv4" => FeedFormat.Rfms,
        "traccar" => FeedFormat.Traccar,
        _ => null,
    };

    public static FeedFormat Parse(string name) => Find(name) ?? throw new InputException(Unknown(name));

    public static string Unknown(string name) => $"{Spelling.Quote(name)} is not a format. Use iso15143 (or aemp), rfms, traccar or json.";
}
