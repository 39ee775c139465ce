using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Survival.Contracts;
using Survival.Core;
using Survival.Web.Access;
using Survival.Web.Hosting;

namespace Survival.Web.Api;

/// <summary>The API as OpenAPI 3.1, made from the routes that are served and the types that they serialise.</summary>
internal static partial class OpenApiDocument
{
    public const string Introduction =
        "Send records, and read which parts to replace. Where keys are set, send one as `Authorization: Bearer`. "
        + "The scope admin includes the others. Errors are RFC 9457 problem details. An undefined number is null. Percent-encode names in paths.";

    private static readonly Lazy<string> Text = new(() => Build().ToJsonString());

    private static readonly Dictionary<Type, (string Json, string Csv)> Examples = new()
    {
        [typeof(Reading)] = (
            """{"asset":"T17","time":"2026-03-01T08:15:00Z","signals":{"engine_hours":8123.5,"coolant":91.5},"events":["overload"]}""",
            "asset,time,engine_hours,coolant\nT17,2026-03-01T09:15:00Z,8124.5,92\n"),
        [typeof(WorkOrder)] = (
            """{"asset":"T17","component":"engine","time":"2026-03-02T06:00:00Z","action":"failure","meter":8130,"id":"WO-5521"}""",
            "asset,component,time,action,meter,id\nT18,engine,2026-03-02T06:00:00Z,planned,7950,WO-5522\n"),
        [typeof(AssetRecord)] = (
            """{"asset":"T17","inService":"2021-05-01","attributes":{"model":"793F","site":"north"}}""",
            "asset,inService,model,site\nT18,2021-05-01,793F,north\n"),
    };

    public static Operation Route { get; } = Operation.Get("getOpenApi", "/openapi/v1.json", "This document.", _ => Document());

    public static JsonNode Document() => JsonNode.Parse(Text.Value)!;

    private static JsonObject Build()
    {
        var (schemas, paths) = (new Schemas(), new JsonObject());
        foreach (var (heading, operations) in ApiRoutes.Groups)
        {
            foreach (var operation in operations)
                (paths[operation.Path] ??= new JsonObject())[operation.Method.ToLowerInvariant()] = Describe(operation, heading, schemas);
        }

        return new JsonObject
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject { ["title"] = "Survival", ["version"] = "1", ["description"] = Introduction },

            // Relative to the document, so that it holds behind any path prefix.
            ["servers"] = new JsonArray(new JsonObject { ["url"] = ".." }),
            ["paths"] = paths,
            ["components"] = new JsonObject
            {
                ["schemas"] = schemas.Named,
                ["securitySchemes"] = new JsonObject { ["key"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" } },
            },
        };
    }

    private static JsonObject Describe(Operation operation, string heading, Schemas schemas)
    {
        var inPath = PathParameter().Matches(operation.Path).Select(name => new JsonObject
        {
            ["name"] = name.Groups[1].Value,
            ["in"] = "path",
            ["required"] = true,
            ["schema"] = schemas.Of(typeof(string)),
        });
        var inQuery = operation.Parameters.Select(parameter => new JsonObject
        {
            ["name"] = parameter.Name,
            ["in"] = "query",
            ["description"] = parameter.Description,
            ["schema"] = schemas.Of(parameter.Type),
        });
        var described = new JsonObject
        {
            ["operationId"] = operation.Id,
            ["tags"] = new JsonArray(heading),
            ["summary"] = operation.Summary,
            ["security"] = operation.Needs == Scope.None ? [] : new JsonArray(new JsonObject { ["key"] = new JsonArray(Words.Of(operation.Needs)) }),
            ["parameters"] = new JsonArray([.. inPath, .. inQuery]),
            ["responses"] = new JsonObject
            {
                [$"{operation.Status}"] = Response("The answer.", operation.ContentType, schemas.Of(operation.Returns ?? typeof(string))),
                ["default"] =
                    Response("What is wrong, and what to do. 429 and 503 come with Retry-After.", Problem.ContentType, schemas.Of(typeof(Problem))),
            },
        };
        if (operation.Takes is { } record)
            described["requestBody"] = Body(record, schemas);
        return described;
    }

    private static JsonObject Response(string description, string contentType, JsonObject schema) =>
        new() { ["description"] = description, ["content"] = new JsonObject { [contentType] = new JsonObject { ["schema"] = schema } } };

    private static JsonObject Body(Type record, Schemas schemas)
    {
        var (json, csv) = Examples[record];
        var oneOrMany = new JsonArray(schemas.Of(record), new JsonObject { ["type"] = "array", ["items"] = schemas.Of(record) });
        return new JsonObject
        {
            ["required"] = true,
            ["description"] =
                $"One object, an array, NDJSON or CSV, with or without gzip. At most {Limits.RequestBytes >> 20} MiB after decompression.",
            ["content"] = new JsonObject
            {
                ["application/json"] = new JsonObject { ["schema"] = new JsonObject { ["oneOf"] = oneOrMany }, ["example"] = JsonNode.Parse(json) },
                ["application/x-ndjson"] = new JsonObject { ["schema"] = schemas.Of(typeof(string)), ["example"] = json + "\n" },
                ["text/csv"] = new JsonObject { ["schema"] = schemas.Of(typeof(string)), ["example"] = csv },
            },
        };
    }

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex PathParameter();
}
