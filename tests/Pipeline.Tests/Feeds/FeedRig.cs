using System.Collections.Concurrent;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Pipeline.Feeds;
using Survival.Pipeline.Feeds.Polling;
using Survival.Pipeline.Tests.Embedded;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Tests.Feeds;

/// <summary>Feeds made from configuration as the service makes them, on real storage whose writes a test can hold up or fail.</summary>
internal sealed class FeedRig : IPipeline, ILoggerFactory, ILogger
{
    private readonly List<ServiceProvider> _replicas = [];
    private readonly ConcurrentQueue<string> _log = new();

    public TestFleet Fleet { get; } = new(new FleetSettings(), new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.Zero));

    public Func<RecordBatch, Task> BeforeStoring { get; set; } = _ => Task.CompletedTask;

    public string Log => string.Join('\n', _log);

    public List<string> Assets => [.. Fleet.Store.Database.Read(session => session.AssetNames()).Order(StringComparer.Ordinal)];

    /// <param name="settings">Each is key=value, below the section.</param>
    public static IConfiguration Configuration(string section, params string[] settings) => new ConfigurationBuilder()
        .AddInMemoryCollection(
            settings.Select(setting => setting.Split('=', 2)).Select(pair => KeyValuePair.Create($"{section}:{pair[0]}", (string?)pair[1])))
        .Build();

    /// <summary>A feed in a replica of its own, not yet started.</summary>
    public IHostedService Feed(params string[] settings)
    {
        var services = new ServiceCollection().AddSingleton(Fleet.Store).AddSingleton<IPipeline>(this).AddSingleton<ILoggerFactory>(this);
        _replicas.Add(services.AddFeeds(Configuration("Feeds:oem", settings)).BuildServiceProvider());
        return _replicas[^1].GetRequiredService<IHostedService>();
    }

    public Poller Poller(string format, string url, params string[] settings) => (Poller)Feed([$"Format={format}", $"Url={url}", .. settings]);

    /// <summary>Polls, and lets a quarter of an hour pass.</summary>
    public async Task PollAsync(Poller poller)
    {
        await poller.PollIfDueAsync(TestContext.Current.CancellationToken);
        Fleet.Clock.Advance(TimeSpan.FromMinutes(15));
    }

    /// <summary>Runs the clock until something has happened.</summary>
    public Task RunUntil(Func<bool> condition, string what, int secondsAStep = 30) => Eventually.True(
        () =>
        {
            Fleet.Clock.Advance(TimeSpan.FromSeconds(secondsAStep));
            return condition();
        },
        what);

    public async Task<Tally> SubmitAsync(RecordBatch batch, CancellationToken cancel)
    {
        await BeforeStoring(batch).WaitAsync(cancel);
        return await Fleet.Pipeline.SubmitAsync(batch, cancel);
    }

    public void Dispose()
    {
        _replicas.ForEach(replica => replica.Dispose());
        Fleet.Dispose();
    }

    Tally IPipeline.Import(IEnumerable<RecordBatch> batches, ImportOptions options) => throw new NotSupportedException();

    void IPipeline.CatchUp(DateTimeOffset now, IProgress<WorkProgress>? progress) => throw new NotSupportedException();

    ILogger ILoggerFactory.CreateLogger(string categoryName) => this;

    void ILoggerFactory.AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _log.Enqueue($"{formatter(state, exception)}{exception}");
}
