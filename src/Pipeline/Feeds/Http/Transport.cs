using System.Net;
using Polly;
using Polly.Retry;
using Survival.Core;

namespace Survival.Pipeline.Feeds.Http;

/// <summary>Sends requests, bounds the answers in time and size, and repeats what may pass next time. It follows no redirect.</summary>
internal sealed class Transport : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(100);

    private readonly HttpClient _direct = NewClient(useProxy: false);
    private readonly HttpClient _proxied = NewClient(useProxy: true);
    private readonly ResiliencePipeline<Reply> _retrying;
    private readonly TimeProvider _clock;
    private readonly TimeSpan _timeout;

    public Transport(TimeProvider clock, TimeSpan timeout, int retries)
    {
        (_clock, _timeout) = (clock, timeout);
        _retrying = retries == 0 ? ResiliencePipeline<Reply>.Empty : new ResiliencePipelineBuilder<Reply> { TimeProvider = clock }
            .AddRetry(new RetryStrategyOptions<Reply>
            {
                MaxRetryAttempts = retries,
                Delay = TimeSpan.FromSeconds(1),
                BackoffType = DelayBackoffType.Exponential,
                ShouldHandle = attempt => new(attempt.Outcome.Result is { IsTransient: true }),
                DelayGenerator = attempt => new(attempt.Outcome.Result?.RetryAfter),
            })
            .Build();
    }

    /// <summary>Told whenever a server asks for a pause.</summary>
    public Action<Reply>? Throttled { get; set; }

    public async Task<Reply> SendAsync(Func<HttpRequestMessage> request, CancellationToken cancel) =>
        await _retrying.ExecuteAsync(async token => await SendOnceAsync(request, token), cancel);

    public void Dispose()
    {
        _direct.Dispose();
        _proxied.Dispose();
    }

    private static HttpClient NewClient(bool useProxy) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = useProxy,
        AutomaticDecompression = DecompressionMethods.All,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    })
    {
        MaxResponseContentBufferSize = Limits.RequestBytes,
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { { "User-Agent", "survival" } },
    };

    private async Task<Reply> SendOnceAsync(Func<HttpRequestMessage> make, CancellationToken cancel)
    {
        using var request = make();
        var address = request.RequestUri!;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(_timeout);
        try
        {
            using var response = await (address.IsLoopback ? _direct : _proxied).SendAsync(request, patience.Token);
            var body = await response.Content.ReadAsByteArrayAsync(patience.Token);
            var reply = new Reply(address, response.StatusCode, body, RetryAfter(response), response.Headers.Location);
            if (reply is { IsTransient: true, RetryAfter: not null })
                Throttled?.Invoke(reply);
            return reply;
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new FeedException($"{Reply.Show(address)} did not answer within {_timeout.TotalSeconds:0.#} s.");
        }
        catch (HttpRequestException tooLarge) when (tooLarge.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw new FeedException(
                $"The answer of {Reply.Show(address)} is larger than the limit of {Limits.RequestBytes >> 20} MiB after decompression.");
        }
        catch (Exception failure) when (failure is HttpRequestException or InvalidDataException or IOException)
        {
            throw new FeedException($"{Reply.Show(address)} could not be read: {failure.GetBaseException().Message.TrimEnd('.')}.");
        }
    }

    /// <summary>A date is taken against the server's own clock, which may not be ours.</summary>
    private TimeSpan? RetryAfter(HttpResponseMessage response) =>
        (response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - (response.Headers.Date ?? _clock.GetUtcNow())) is { } wait
            ? TimeSpan.FromTicks(Math.Clamp(wait.Ticks, ShortestWait.Ticks, LongestWait.Ticks))
            : null;
}
