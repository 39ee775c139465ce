using System.Text.Json.Nodes;
using NJsonSchema;

namespace Survival.TestSupport;

/// <summary>docs/asyncapi.yaml, for holding real messages to it.</summary>
public static class AsyncApiDocument
{
    public static JsonNode Root { get; } = Yaml.ToJson(File.ReadAllText(Repository.File("docs/asyncapi.yaml")));

    public static string AddressOf(string channel) => (string)Root["channels"]![channel]!["address"]!;

    public static JsonNode MessageOf(string channel) => Resolved(Root["channels"]![channel]!["messages"]!.AsObject().Single().Value)!;

    /// <param name="part"><c>payload</c> or <c>headers</c>.</param>
    public static async Task AssertMatchesAsync(string channel, string part, string json)
    {
        var schema = await JsonSchema.FromJsonAsync(MessageOf(channel)[part]!.ToJsonString());
        var errors = schema.Validate(json);
        Assert.True(errors.Count == 0, $"The {part} on {channel} breaks the AsyncAPI document: {string.Join("; ", errors)}\n{json}");
    }

    /// <summary>A copy with every reference replaced by its target.</summary>
    public static JsonNode? Resolved(JsonNode? node) => node switch
    {
        JsonObject fields when fields["$ref"] is { } reference =>
            Resolved(((string)reference!).Split('/').Skip(1)
                .Aggregate(Root, (parent, name) => parent[name] ?? throw new KeyNotFoundException($"{reference}"))),
        JsonObject fields => new JsonObject(fields.Select(field => KeyValuePair.Create(field.Key, Resolved(field.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Resolved)]),
        _ => node?.DeepClone(),
    };
}
