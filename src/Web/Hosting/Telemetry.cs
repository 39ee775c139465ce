using System.Collections;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Survival.Web.Access;
using Survival.Web.Api;

namespace Survival.Web.Hosting;

/// <summary>Logs, metrics and traces. Nothing leaves the process unless an OTLP endpoint is set.</summary>
internal static class Telemetry
{
    private const string Ours = "Survival*";

    private static readonly Dictionary<string, string?> DefaultLevels = new()
    {
        ["LogLevel:Microsoft"] = "Warning",
        ["LogLevel:System"] = "Warning",
        ["LogLevel:Polly"] = "Warning",

        // A failure to start is told once, in plain words, by the command.
        ["LogLevel:Microsoft.Extensions.Hosting.Internal.Host"] = "Critical",

        // These complain of stale cookies, and of a key that is stored as it is meant to be.
        ["LogLevel:Microsoft.AspNetCore.Antiforgery"] = "Critical",
        ["LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
    };

    /// <summary>For the OpenAPI document. The exporter answers it.</summary>
    public static Operation Scrape { get; } =
        new("getMetrics", HttpMethods.Get, "/metrics", "Metrics for Prometheus.", Returns: null,
            _ => throw new NotSupportedException())
        { ContentType = "text/plain" };

    public static void AddTelemetry(this WebApplicationBuilder builder, ServiceOptions options)
    {
        builder.Configuration.AddInMemoryCollection(Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Select(variable => KeyValuePair.Create((string)variable.Key, (string?)variable.Value))
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        AddLogs(builder.Logging, options.Configuration.GetSection("Logging"));

        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("survival").AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(Ours, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
        if (builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] is { Length: > 0 })
        {
            telemetry.UseOtlpExporter().WithTracing(traces => traces.AddSource(Ours).AddAspNetCoreInstrumentation(
                requests => requests.Filter = context => context.Request.Path.Value is not ("/healthz" or "/readyz" or "/metrics")));
        }

        // The fleet's gauges are the same in every process, so only one role pays for them.
        if (options.Roles.Contains(Role.Web))
            builder.Services.AddHostedService<FleetMetrics>();
    }

    public static void MapMetrics(this WebApplication app, ServiceOptions options)
    {
        var isPublic = !options.ServesFleet || string.Equals(options.Configuration["Metrics:Public"], "true", StringComparison.OrdinalIgnoreCase);
        app.MapPrometheusScrapingEndpoint(Scrape.Path).Needs(isPublic ? Scope.None : Scrape.Needs);
    }

    private static void AddLogs(ILoggingBuilder logging, IConfiguration settings)
    {
        logging.Configure(factory => factory.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId)
            .AddConfiguration(new ConfigurationBuilder().AddInMemoryCollection(DefaultLevels).AddConfiguration(settings).Build())
            .AddSimpleConsole(lines => (lines.SingleLine, lines.TimestampFormat) = (true, "HH:mm:ss "))
            .AddJsonConsole(json => (json.UseUtcTimestamp, json.TimestampFormat, json.IncludeScopes) = (true, "yyyy-MM-dd'T'HH:mm:ss.fff'Z'", true))
            .AddConsole(console =>
            {
                console.LogToStandardErrorThreshold = LogLevel.Trace;
                console.FormatterName = settings["Console:FormatterName"]
                    ?? (Console.IsErrorRedirected ? ConsoleFormatterNames.Json : ConsoleFormatterNames.Simple);
            });
    }
}
