using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Survival.Contracts;
using Survival.Core;

namespace Survival.Web.Api;

/// <summary>
/// JSON schemas, read from the serialiser's own contracts. The framework's exporter is not used because it describes any value with a converter,
/// which here is every number and time, as "anything".
/// </summary>
internal sealed class Schemas
{
    public const string Prefix = "#/components/schemas/";

    // A sender may leave out the other fields of a record. Every field of an answer is always there.
    private static readonly Dictionary<Type, string[]> RequiredOfRecords = new()
    {
        [typeof(Reading)] = ["asset", "time"],
        [typeof(WorkOrder)] = ["asset", "component", "time", "action"],
        [typeof(AssetRecord)] = ["asset"],
    };

    private readonly JsonSerializerOptions _options = new(Json.Options) { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };
    private readonly Dictionary<Type, string> _names = [];

    public JsonObject Named { get; } = [];

    public JsonObject Of(Type type, bool mayBeNull = false)
    {
        if (Nullable.GetUnderlyingType(type) is { } inner)
            return Of(inner, mayBeNull: true);
        var schema = Bare(type);
        if (!mayBeNull && type != typeof(double))
            return schema;
        if (schema["type"] is not { } kind)
            return schema.Count == 0 ? schema : new JsonObject { ["oneOf"] = new JsonArray(schema, new JsonObject { ["type"] = "null" }) };
        schema["type"] = new JsonArray(kind.GetValue<string>(), "null");
        return schema;
    }

    private JsonObject Bare(Type type)
    {
        if (type.IsEnum)
            return Reference(type, () => new JsonObject
            {
                ["type"] = "string",
                ["enum"] = JsonSerializer.SerializeToNode(Enum.GetValues(type), type.MakeArrayType(), _options)
            });
        var contract = _options.GetTypeInfo(type);
        return (Type.GetTypeCode(type), contract.Kind) switch
        {
            (TypeCode.String, _) => new JsonObject { ["type"] = "string" },
            (TypeCode.Boolean, _) => new JsonObject { ["type"] = "boolean" },
            (TypeCode.Int32 or TypeCode.Int64, _) => new JsonObject { ["type"] = "integer" },
            (TypeCode.Double, _) => new JsonObject { ["type"] = "number" },
            _ when type == typeof(DateTimeOffset) => new JsonObject { ["type"] = "string", ["format"] = "date-time" },
            (_, JsonTypeInfoKind.Enumerable) => new JsonObject { ["type"] = "array", ["items"] = Of(contract.ElementType!) },
            (_, JsonTypeInfoKind.Dictionary) => new JsonObject { ["type"] = "object", ["additionalProperties"] = Of(contract.ElementType!) },
            (_, JsonTypeInfoKind.Object) => Reference(type, () => Fields(contract)),
            _ => [],
        };
    }

    private JsonObject Reference(Type type, Func<JsonObject> describe)
    {
        if (!_names.TryGetValue(type, out var name))
        {
            name = _names[type] = _names.ContainsValue(type.Name) ? type.Namespace!.Split('.')[^1] + type.Name : type.Name;
            Named[name] = describe();
        }

        return new JsonObject { ["$ref"] = Prefix + name };
    }

    private JsonObject Fields(JsonTypeInfo contract)
    {
        var written = contract.Properties.Where(field => field.Get is not null).ToList();
        var fields = new JsonObject(written.Select(field => KeyValuePair.Create(field.Name, (JsonNode?)Of(field.PropertyType, field.IsGetNullable))));

        // Two fields are read in more forms than they are written in.
        if (contract.Type == typeof(Reading))
            fields["events"] = new JsonObject { ["oneOf"] = new JsonArray(Of(typeof(string[])), Of(typeof(Dictionary<string, int>))) };
        if (contract.Type == typeof(AssetRecord))
            fields["inService"] = Of(typeof(string), mayBeNull: true);

        var required = RequiredOfRecords.GetValueOrDefault(contract.Type)
            ?? written.Where(field => field.ShouldSerialize is null).Select(field => field.Name);
        return new JsonObject
        {
            ["type"] = "object",
            ["properties"] = fields,
            ["required"] = new JsonArray([.. required.Select(name => (JsonNode)name)])
        };
    }
}
