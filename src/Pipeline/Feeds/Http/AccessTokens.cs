using System.Net;
using Survival.Ingest.Feeds;
using Survival.Ingest.Feeds.Documents;

namespace Survival.Pipeline.Feeds.Http;

/// <summary>Gets tokens by OAuth 2.0's client credentials grant, and keeps each for nine tenths of its life. For one caller at a time.</summary>
/// <param name="send">Sends a request to the token endpoint.</param>
internal sealed class AccessTokens(Credentials credentials, TimeProvider clock, Func<Func<HttpRequestMessage>, CancellationToken, Task<Reply>> send)
{
    private const double LongestLifeSeconds = 86_400;
    private DateTimeOffset _renewAt;
    private bool _secretInForm;

    public string? Current { get; private set; }

    /// <summary>The server has refused the token, whatever its stated life.</summary>
    public void Expire() => _renewAt = default;

    /// <returns>The token endpoint's refusal, or null once <see cref="Current"/> is fresh.</returns>
    public async Task<Reply?> RefreshAsync(CancellationToken cancel)
    {
        var asked = clock.GetUtcNow();
        if (asked < _renewAt)
            return null;

        // Servers take the secret in the header or in the form, and do not say which. The way that worked is tried first from then on.
        var reply = await send(() => Request(_secretInForm), cancel);
        if (reply.Status is HttpStatusCode.BadRequest or HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
            && await send(() => Request(!_secretInForm), cancel) is { IsSuccess: true } second)
        {
            (reply, _secretInForm) = (second, !_secretInForm);
        }

        if (!reply.IsSuccess)
            return reply;
        var grant = (FeedDecoder.Parse(reply.Body, _ => false).FirstOrDefault() as RootPart)?.Node;
        Current = grant?["access_token"]?.Text is { } token && Credentials.IsHeaderText(token)
            ? token
            : throw new FeedException($"{Reply.Show(reply.Address)} answered without an access_token. Check TokenUrl.");
        var life = ReadingWriter.Number(grant["expires_in"]?.Text) is >= 0 and < LongestLifeSeconds and var seconds ? seconds : LongestLifeSeconds;
        _renewAt = asked.AddSeconds(0.9 * life);
        return null;
    }

    private HttpRequestMessage Request(bool secretInForm)
    {
        var form = new Dictionary<string, string?>
        {
            ["grant_type"] = "client_credentials",
            ["scope"] = credentials.Scope,
            ["audience"] = credentials.Audience,
            ["client_id"] = secretInForm ? credentials.ClientId : null,
            ["client_secret"] = secretInForm ? credentials.ClientSecret : null,
        };
        return new HttpRequestMessage(HttpMethod.Post, credentials.TokenUrl)
        {
            Content = new FormUrlEncodedContent(form.Where(field => field.Value is not null)!),
            Headers = { Authorization = secretInForm ? null : credentials.ClientBasic, Accept = { new("application/json") } },
        };
    }
}
