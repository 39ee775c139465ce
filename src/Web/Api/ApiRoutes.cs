using Survival.Web.Hosting;

namespace Survival.Web.Api;

internal static class ApiRoutes
{
    /// <summary>The routes under their headings.</summary>
    public static IReadOnlyList<(string Heading, IReadOnlyList<Operation> Operations)> Groups { get; } =
    [
        ("Records", RecordRoutes.Operations),
        ("Lives and assets", AssetRoutes.Operations),
        ("Alerts", AlertRoutes.Operations),
        ("Components and models", ComponentRoutes.Operations),
        ("The service", [.. Probes.Operations, Telemetry.Scrape, OpenApiDocument.Route]),
    ];

    /// <summary>The role web serves every route; the role ingest, those that take records.</summary>
    public static void MapApi(this WebApplication app, ServiceOptions options)
    {
        foreach (var operation in Groups.SelectMany(group => group.Operations).Except([.. Probes.Operations, Telemetry.Scrape]))
        {
            if (options.Roles.Contains(Role.Web) || (options.Roles.Contains(Role.Ingest) && operation.Takes is not null))
                operation.Map(app);
        }
    }
}
