using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.Configuration;
using Survival.Core;
using Survival.Ingest.Feeds.Confluent;
using Survival.Pipeline.Feeds.Http;

namespace Survival.Pipeline.Feeds;

/// <summary>The registry cannot be asked now. The message is not at fault, so it must be tried again and not rejected.</summary>
internal sealed class RegistryUnavailableException(string message) : Exception(message);

/// <summary>Fetches schemas from Confluent's Schema Registry. A schema never changes, so each is fetched once.</summary>
internal sealed class SchemaRegistry : IDisposable
{
    private const int MostReferences = 100;
    private const int MostKept = 10_000;
    private static readonly TimeSpan MissingFor = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<SchemaKey, (WriterSchema? Schema, DateTimeOffset Asked)> _known = new();
    private readonly Lock _asking = new();
    private readonly Transport _transport;
    private readonly HostClient _client;
    private readonly TimeProvider _clock;
    private readonly string _base;

    private SchemaRegistry(Uri address, Credentials credentials, TimeProvider clock)
    {
        // The caller holds a partition while it waits, and does its own retrying.
        (_clock, _transport) = (clock, new Transport(clock, TimeSpan.FromSeconds(10), retries: 0));
        (_client, _base) = (new HostClient(address, credentials, _transport, clock), Reply.Show(address).TrimEnd('/'));
    }

    /// <summary>Null unless <c>SchemaRegistry:Url</c> is set.</summary>
    public static SchemaRegistry? From(IConfiguration configuration, TimeProvider? clock = null)
    {
        var settings = new Settings(configuration.GetSection("SchemaRegistry"));
        settings.AllowOnly(["Url", .. Credentials.Keys]);
        return settings.Address("Url", "https", "http") is { } address
            ? new SchemaRegistry(address, new Credentials(settings), clock ?? TimeProvider.System)
            : null;
    }

    /// <summary>Null if the registry has no such schema. It blocks while it asks.</summary>
    /// <exception cref="RegistryUnavailableException">It gave no answer, or refused us.</exception>
    public WriterSchema? Find(SchemaKey key)
    {
        if (_known.TryGetValue(key, out var known) && (known.Schema is not null || _clock.GetUtcNow() - known.Asked < MissingFor))
            return known.Schema;
        lock (_asking)
        {
            var schema = Fetch(key);
            if (_known.Count >= MostKept)
                _known.Clear();
            _known[key] = (schema, _clock.GetUtcNow());
            return schema;
        }
    }

    public void Dispose() => _transport.Dispose();

    private WriterSchema? Fetch(SchemaKey key)
    {
        if (Get(key.Path) is not { } found)
            return null;
        var (texts, seen) = (new List<string>(), new HashSet<Reference>());
        return found.SchemaType is not (null or "AVRO") || Resolve(found)
            ? WriterSchema.Parse(found.SchemaType, found.Schema!, texts)
            : new WriterSchema(null, $"refers to a schema that the registry lacks, or to more than the limit of {MostReferences}.");

        bool Resolve(Entry entry)
        {
            foreach (var reference in (entry.References ?? []).Where(seen.Add))
            {
                var path = FormattableString.Invariant(
                    $"subjects/{Uri.EscapeDataString(reference?.Subject ?? "")}/versions/{reference?.Version}?deleted=true");
                if (seen.Count > MostReferences || Get(path) is not { } needed || !Resolve(needed))
                    return false;
                texts.Add(needed.Schema!);
            }

            return true;
        }
    }

    private Entry? Get(string path)
    {
        try
        {
            var address = new Uri($"{_base}/{path}");
            var reply = _client.GetAsync(address, "application/vnd.schemaregistry.v1+json, application/json", default).GetAwaiter().GetResult();
            var entry = Parse(reply.Body);

            // Only the registry's own codes mean that a schema is missing. Any other 404 comes from a wrong address, and must not cost messages.
            if (reply.Status == HttpStatusCode.NotFound && entry?.ErrorCode is >= 40400 and < 40500)
                return null;
            return !reply.IsSuccess ? throw _client.Refusal(reply)
                : entry?.Schema is null ? throw new FeedException($"{Reply.Show(address)} answered without a schema. Check the address.")
                : entry;
        }
        catch (FeedException failure)
        {
            throw new RegistryUnavailableException($"The Schema Registry is unavailable. {failure.Message}");
        }
    }

    private static Entry? Parse(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<Entry>(body, Json.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Reference(string? Subject, int Version);

    private sealed record Entry(
        string? Schema, string? SchemaType, List<Reference>? References, [property: JsonPropertyName("error_code")] int? ErrorCode);
}
