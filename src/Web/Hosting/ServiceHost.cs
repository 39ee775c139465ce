using System.Net.Sockets;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Survival.Core;
using Survival.Web.Access;
using Survival.Web.Api;
using Survival.Web.Dashboard;
using Survival.Web.Fleet;

namespace Survival.Web.Hosting;

/// <summary>One process of the service: its HTTP side, and the workers that the caller adds.</summary>
internal static class ServiceHost
{
    // Only records come in large requests, and their routes count the bytes themselves.
    private const int LargestOtherRequest = 64 << 10;

    // Storage is read with blocking calls, and the pool would otherwise add threads for them only slowly.
    private const int ReadyThreads = 32;

    // Kubernetes kills a pod thirty seconds after SIGTERM.
    private static readonly TimeSpan LongestDrain = TimeSpan.FromSeconds(25);

    /// <summary>Returns once it is listening.</summary>
    /// <exception cref="InputException">A setting is wrong, or an address cannot be bound.</exception>
    public static async Task<WebApplication> StartAsync(ServiceOptions options, Action<IServiceCollection> addWorkers)
    {
        var addresses = Addresses.Of(options);
        var app = Build(options, addresses, addWorkers);
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception failure) when (failure is IOException or SocketException or InvalidOperationException)
        {
            await app.StopAsync();
            await app.DisposeAsync();
            throw new InputException($"The service cannot start on {string.Join(", ", addresses)}: {failure.Message} --urls sets the address.",
                failure);
        }
    }

    /// <summary>Runs until SIGTERM, Ctrl+C or the token, and then drains.</summary>
    /// <returns>The exit code: 1 if a worker's failure is what stopped it.</returns>
    public static async Task<int> RunToEndAsync(this WebApplication app, CancellationToken stop = default)
    {
        await app.WaitForShutdownAsync(stop);
        return app.Services.GetServices<IHostedService>().Any(worker => worker is BackgroundService { ExecuteTask.IsFaulted: true }) ? 1 : 0;
    }

    private static WebApplication Build(ServiceOptions options, string[] addresses, Action<IServiceCollection> addWorkers)
    {
        var access = AccessRules.Of(options, addresses);
        ThreadPool.GetMinThreads(out var workerThreads, out var portThreads);
        ThreadPool.SetMinThreads(Math.Max(workerThreads, ReadyThreads), portThreads);

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());

        // A copy, because the host writes settings of its own into every source.
        builder.Configuration.AddInMemoryCollection(options.Configuration.AsEnumerable());
        builder.WebHost.UseUrls(addresses).UseKestrel(kestrel =>
        {
            kestrel.Configure(options.Configuration.GetSection("Kestrel"));
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = LargestOtherRequest;
        });
        builder.AddTelemetry(options);
        builder.Services
            .Configure<HostOptions>(host => host.ShutdownTimeout = LongestDrain)
            .AddSingleton(options).AddSingleton(options.Store).AddSingleton(options.Store.Database).AddSingleton(options.Pipeline)
            .AddSingleton(options.Store.Clock)
            .AddSingleton<Insights>().AddSingleton<RequestedRefit>().AddSingleton<RequestBodies>().AddSingleton<EventStream>()
            .AddSingleton<WorkOrderEntries>().AddSingleton<ArrivalRate>()
            .AddRouting().AddProbes().AddAccess(access, options);
        addWorkers(builder.Services);

        var app = builder.Build();
        var pathBase = Addresses.PathBase(options.Configuration);
        app.UseMiddleware<Problems>();

        // The pages' links are relative, so the prefix must end in a slash.
        app.Use((context, next) => WithPathAsSent(context, pathBase).Request is { PathBase.HasValue: true, Path.HasValue: false } bare
            ? context.SeeOther($"./{pathBase.Split('/')[^1]}/{bare.QueryString}")
            : next(context));
        app.UseRouting();
        app.UseAccess(access, options);
        app.MapProbes();
        app.MapMetrics(options);
        app.MapApi(options);
        if (options.Roles.Contains(Role.Web))
            app.MapDashboard();
        return app;
    }

    /// <summary>
    /// Routes by the path with its escapes intact. Kestrel's decoded path cannot tell the name <c>a/b</c> from <c>a%2Fb</c>, and loses the name
    /// <c>..</c> altogether. Probes come straight to the process, so the prefix is optional.
    /// </summary>
    private static HttpContext WithPathAsSent(HttpContext context, string pathBase)
    {
        var request = context.Request;
        if (context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget is ['/', ..] target)
            request.Path = new PathString(target.Split('?', 2)[0]);
        if (pathBase != "" && request.Path.StartsWithSegments(new PathString(pathBase), out var prefix, out var rest))
            (request.PathBase, request.Path) = (prefix, rest);
        return context;
    }
}
