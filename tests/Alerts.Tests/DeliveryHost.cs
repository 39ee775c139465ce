using System.Collections.Concurrent;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Survival.Storage;

namespace Survival.Alerts.Tests;

/// <summary>Alert delivery as the service runs it, with its log kept.</summary>
internal sealed class DeliveryHost : IAsyncDisposable, ILoggerProvider, ILogger
{
    private readonly ConcurrentQueue<string> _log = new();
    private readonly IHost _host;

    private DeliveryHost(Database database, string[] settings)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddCommandLine(settings);
        builder.Logging.AddProvider(this).SetMinimumLevel(LogLevel.Trace);
        builder.Services.AddSingleton(database).AddSingleton(TimeProvider.System).AddAlertDelivery(builder.Configuration);
        _host = builder.Build();
    }

    public string Log => string.Join('\n', _log);

    public IServiceProvider Services => _host.Services;

    /// <param name="settings">Each as <c>key=value</c>.</param>
    public static async Task<DeliveryHost> StartAsync(Database database, params string[] settings)
    {
        var host = new DeliveryHost(database, settings);
        await host._host.StartAsync();
        return host;
    }

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        _host.Dispose();
    }

    void IDisposable.Dispose()
    {
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _log.Enqueue(formatter(state, exception) + exception);
}
