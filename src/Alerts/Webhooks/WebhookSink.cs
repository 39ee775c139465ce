using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using StandardWebhooks;

namespace Survival.Alerts.Webhooks;

/// <summary>Posts the CloudEvent, signed as Standard Webhooks specifies. Only a 2xx answer counts as delivered.</summary>
internal sealed class WebhookSink(WebhookSettings settings, TimeProvider time) : IAlertSink
{
    private readonly StandardWebhook[] _signers = [.. settings.Keys.Select(key => new StandardWebhook(key))];

    // A redirect would carry a signed alert to an address that nobody configured.
    private readonly HttpClient _client = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, PooledConnectionLifetime = TimeSpan.FromMinutes(2) });

    public string Name => "webhook:" + settings.Name;

    public int Window => 8;

    public RetrySchedule Retries => RetrySchedule.Webhook;

    public async Task SendAsync(AlertMessage message, CancellationToken cancellation)
    {
        using var request = Request(message);
        using var response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        if (response.IsSuccessStatusCode)
            return;
        throw new RefusalException($"The receiver answered {(int)response.StatusCode}.")
        {
            RetryAfter = response.Headers.RetryAfter?.Delta ?? (response.Headers.RetryAfter?.Date - time.GetUtcNow()),
            IsFinal = response.StatusCode == HttpStatusCode.Gone,
        };
    }

    public ValueTask DisposeAsync()
    {
        _client.Dispose();
        return ValueTask.CompletedTask;
    }

    private HttpRequestMessage Request(AlertMessage message)
    {
        var (body, now) = (message.ToCloudEvent(), time.GetUtcNow());
        var request = new HttpRequestMessage(HttpMethod.Post, settings.Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new MediaTypeHeaderValue(AlertMessage.ContentType, "utf-8") } },
            Headers =
            {
                { "User-Agent", "Survival" },
                { "webhook-id", message.Id },
                { "webhook-timestamp", now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture) },
                { "webhook-signature", string.Join(' ', _signers.Select(signer => signer.Sign(message.Id, now, Encoding.UTF8.GetString(body)))) },
            },
        };
        if (settings.Url.UserInfo is { Length: > 0 } login)
            request.Headers.Authorization = new AuthenticationHeaderValue(
                "Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(login))));
        return request;
    }
}
