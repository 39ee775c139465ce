using System.Globalization;
using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Survival.TestSupport;

/// <summary>Reads YAML as JSON, with anchors and merge keys applied.</summary>
public static class Yaml
{
    public static JsonNode ToJson(string yaml) => Documents(yaml).Single();

    public static List<JsonNode> Documents(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return [.. stream.Documents.Select(document => Convert(document.RootNode)).OfType<JsonNode>()];
    }

    private static JsonNode? Convert(YamlNode node) => node switch
    {
        YamlMappingNode mapping => new JsonObject(Fields(mapping).DistinctBy(field => field.Key)),
        YamlSequenceNode items => new JsonArray([.. items.Select(Convert)]),
        YamlScalarNode { Style: ScalarStyle.Plain, Value: "" or "null" } => null,
        YamlScalarNode { Style: ScalarStyle.Plain, Value: "true" or "false" } flag => flag.Value == "true",
        YamlScalarNode { Style: ScalarStyle.Plain } plain
            when decimal.TryParse(plain.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => number,
        _ => ((YamlScalarNode)node).Value,
    };

    // A mapping's own fields come first, so that they win over merged ones.
    private static IEnumerable<KeyValuePair<string, JsonNode?>> Fields(YamlMappingNode mapping) =>
        mapping.OrderBy(field => field.Key.ToString() == "<<")
        .SelectMany(field => field.Key.ToString() == "<<" ? Fields((YamlMappingNode)field.Value) : [new(field.Key.ToString(), Convert(field.Value))]);
}
