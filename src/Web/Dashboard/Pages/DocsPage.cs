using System.Text.Json.Nodes;
using Survival.Reports;
using Survival.Web.Api;

namespace Survival.Web.Dashboard.Pages;

/// <summary>The OpenAPI document, for people.</summary>
internal static class DocsPage
{
    public static Page Page { get; } = Of(OpenApiDocument.Document());

    private static Page Of(JsonNode document)
    {
        var groups = document["paths"]!.AsObject()
            .SelectMany(path => path.Value!.AsObject().Select(method => (Path: path.Key, Method: method.Key, Operation: method.Value!)))
            .GroupBy(route => (string)route.Operation["tags"]![0]!)
            .Select((group, i) => Parts.Section($"routes-{i}", group.Key, Html.Of($"""
                <div class="card list">{group.Select(route => Route(route.Method, route.Path, route.Operation))}</div>
                """)));
        var schemas = document["components"]!["schemas"]!.AsObject().OrderBy(schema => schema.Key, StringComparer.Ordinal)
            .Select(schema => Schema(schema.Key, schema.Value!));
        var heading = Parts.Heading("API", Parts.Sentence(OpenApiDocument.Introduction),
            Html.Trusted("""<a class="button" href="openapi/v1.json">OpenAPI document</a>"""));
        return new Page("API", "docs",
            Html.Of($"""{heading}{groups}{Parts.Section("schemas", "Schemas", Html.Of($"""<div class="schemas">{schemas}</div>"""))}"""))
        {
            RefreshSeconds = 0,
        };
    }

    private static Html Route(string method, string path, JsonNode operation)
    {
        var parameters = operation["parameters"]!.AsArray().Select(parameter => Html.Of($"""
            <dt><code>{(string?)parameter!["name"]}</code></dt>
            <dd>{TypeOf(parameter["schema"]!)}. {Parts.Sentence((string?)parameter["description"] ?? "In the path.")}</dd>
            """));
        var body = operation["requestBody"] is { } request && request["content"]!["application/json"] is { } json
            ? Html.Of($"""<dt>Body</dt><dd>{TypeOf(json["schema"]!)}. {(
                string?)request["description"]}<pre>{json["example"]!.ToJsonString()}</pre></dd>""")
            : default;
        var answers = operation["responses"]!.AsObject().Select(response =>
        {
            var (contentType, content) = response.Value!["content"]!.AsObject().Single();
            return Html.Of($"<dt>{(response.Key == "default" ? "Errors" : response.Key)}</dt><dd>{TypeOf(
                content!["schema"]!)} as <code>{contentType}</code></dd>");
        });
        var scope = operation["security"]!.AsArray() is [{ } needed] ? (string?)needed["key"]![0] : "none";
        return Html.Of($"""
            <details class="route" id="{(string?)operation["operationId"]}"><summary><span class="method {method}">
            {method.ToUpperInvariant()}</span><code>{path}</code>
            <span>{Parts.Sentence((string?)operation["summary"])}</span></summary><dl class="terms"><dt>Scope</dt><dd>{scope}
            </dd>{parameters}{body}{answers}</dl></details>
            """);
    }

    private static Html Schema(string name, JsonNode schema)
    {
        var body = schema["properties"] is JsonObject fields
            ? Html.Of($"""<dl class="terms">{fields.Select(
                field => Html.Of($"<dt><code>{field.Key}</code></dt><dd>{TypeOf(field.Value!)}</dd>"))}</dl>""")
            : Html.Of($"<p>{schema["enum"]!.AsArray().Select(word => Html.Of($"<code>{(string?)word}</code> "))}</p>");
        return Html.Of($"""<article class="card" id="schema-{name}"><h3>{name}</h3>{body}</article>""");
    }

    private static Html TypeOf(JsonNode schema)
    {
        if ((string?)schema["$ref"] is { } reference)
            return Html.Of($"""<a href="#schema-{reference[Schemas.Prefix.Length..]}">{reference[Schemas.Prefix.Length..]}</a>""");
        if (schema["oneOf"] is JsonArray choices)
            return Html.Of($"{choices.Select((choice, i) => Html.Of($"{(i > 0 ? " or " : "")}{TypeOf(choice!)}"))}");
        var kind = (string?)(schema["type"] is JsonArray kinds ? kinds[0] : schema["type"]);
        var main = kind switch
        {
            "array" => Html.Of($"array of {TypeOf(schema["items"]!)}"),
            "object" => Html.Of($"map of {TypeOf(schema["additionalProperties"]!)}"),
            _ => Html.Of($"{(string?)schema["format"] ?? kind ?? "any JSON"}"),
        };
        return Html.Of($"{main}{(schema["type"] is JsonArray ? " or null" : "")}");
    }
}
