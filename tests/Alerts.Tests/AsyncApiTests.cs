using System.Text.Json.Nodes;
using Survival.Contracts;
using Survival.Core;

namespace Survival.Alerts.Tests;

public class AsyncApiTests
{
    private static readonly JsonNode Schemas = AsyncApiDocument.Resolved(AsyncApiDocument.Root)!["components"]!["schemas"]!;

    [Fact]
    public void The_document_names_exactly_the_fields_of_an_alert()
    {
        var real = JsonNode.Parse(Json.Write(new Alert { Asset = "T1", Component = "engine" }))!.AsObject();

        Assert.Equal(real.Select(field => field.Key).Order(), Schemas["alert"]!["properties"]!.AsObject().Select(field => field.Key).Order());
    }

    [Fact]
    public void The_document_lists_every_word_of_each_enum()
    {
        AssertListed<AlertKind>("alert", "kind");
        AssertListed<Trigger>("alert", "trigger");
        AssertListed<AlertStatus>("alert", "status");
        AssertListed<LifeState>("alert", "state");
        AssertListed<MaintenanceAction>("workOrder", "action");
    }

    private static void AssertListed<TEnum>(string schema, string field)
        where TEnum : struct, Enum =>
        Assert.Equal(Enum.GetValues<TEnum>().Select(Words.Of), Schemas[schema]!["properties"]![field]!["enum"]!.AsArray().GetValues<string>());
}
