using System.Diagnostics;

namespace Survival.Web.Fleet;

/// <summary>How long a caller waits for a figure, and how old it may be.</summary>
/// <param name="ForFirst">The wait where there is no earlier figure to fall back on.</param>
/// <param name="ForNewer">The wait where there is one.</param>
/// <param name="Cheap">Work that took less than this is done again for each caller.</param>
internal sealed record Patience(TimeSpan ForFirst, TimeSpan ForNewer, TimeSpan Cheap)
{
    /// <summary>A script that has just sent records expects to see their effect.</summary>
    public static Patience Script { get; } = new(Timeout.InfiniteTimeSpan, TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(3));

    /// <summary>A page or a scrape asks again in a few seconds anyway.</summary>
    public static Patience Glance { get; } = new(TimeSpan.FromSeconds(1.5), TimeSpan.FromMilliseconds(250), TimeSpan.Zero);
}

/// <summary>
/// The latest result of work that reads the whole fleet. Callers share one run, and the work rests for twenty times as long as it took. So a small
/// fleet's figures are always fresh, and a large fleet's cost at most a twentieth of a core.
/// </summary>
internal sealed class Recent<T>(Func<T> work)
    where T : class
{
    private const int Rest = 20;

    private readonly Lock _gate = new();
    private Task<T>? _run;
    private T? _latest;
    private TimeSpan _took;
    private long _ended;

    public async Task<T> ForScriptAsync(CancellationToken cancel) => (await GetAsync(Patience.Script, cancel))!;

    /// <returns>Null if the first result is not ready in time.</returns>
    public Task<T?> GlanceAsync(CancellationToken cancel = default) => GetAsync(Patience.Glance, cancel);

    private async Task<T?> GetAsync(Patience patience, CancellationToken cancel)
    {
        Task<T> run;
        T? earlier;
        lock (_gate)
        {
            earlier = _latest;
            if (earlier is not null && _took >= patience.Cheap && Stopwatch.GetElapsedTime(_ended) < Rest * _took)
                return earlier;
            run = _run is { IsCompleted: false }
                ? _run
                : _run = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        await ((Task)run).WaitAsync(earlier is null ? patience.ForFirst : patience.ForNewer, cancel)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancel.ThrowIfCancellationRequested();
        return run.IsCompleted ? await run : earlier;
    }

    private T Run()
    {
        var began = Stopwatch.GetTimestamp();
        var result = work();
        lock (_gate)
            (_latest, _took, _ended) = (result, Stopwatch.GetElapsedTime(began), Stopwatch.GetTimestamp());
        return result;
    }
}
