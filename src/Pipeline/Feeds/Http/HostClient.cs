using System.Net;
using System.Net.Http.Headers;
using Survival.Ingest.Feeds.Documents;

namespace Survival.Pipeline.Feeds.Http;

/// <summary>
/// Asks one configured host, signed in. Every request passes here, and none goes to another scheme, host or port, whatever a link or a
/// redirect says. For one caller at a time.
/// </summary>
internal sealed class HostClient
{
    private const int MostRedirects = 5;
    private readonly Uri _host;
    private readonly Credentials _credentials;
    private readonly Transport _transport;
    private readonly AccessTokens? _tokens;

    public HostClient(Uri host, Credentials credentials, Transport transport, TimeProvider clock)
    {
        (_host, _credentials, _transport) = (host, credentials, transport);
        _tokens = credentials.TokenUrl is null ? null : new AccessTokens(credentials, clock, SendAsync);
    }

    public static bool HaveOneOrigin(Uri one, Uri other) =>
        one.Scheme == other.Scheme && one.Port == other.Port && one.IdnHost.Equals(other.IdnHost, StringComparison.OrdinalIgnoreCase);

    public bool IsOwn(Uri address) => HaveOneOrigin(_host, address) && address.UserInfo.Length == 0;

    /// <summary>The last answer, whatever its status.</summary>
    public async Task<Reply> GetAsync(Uri address, string accept, CancellationToken cancel)
    {
        for (var (redirects, isRenewed) = (0, false); ;)
        {
            if (!IsOwn(address))
                throw new FeedException($"The server points to {Reply.Show(address)}, which is not the configured host, so it was not asked.");
            if (_tokens is not null && await _tokens.RefreshAsync(cancel) is { } refusal)
                throw Refusal(refusal);
            var reply = await SendAsync(() => Request(address, accept), cancel);
            if (reply.Status == HttpStatusCode.Unauthorized && _tokens is not null && !isRenewed)
            {
                isRenewed = true;
                _tokens.Expire();
            }
            else if ((int)reply.Status is >= 300 and < 400 && redirects++ < MostRedirects
                && Uri.TryCreate(address, reply.Location?.OriginalString, out var moved))
            {
                address = moved;
            }
            else
            {
                return reply;
            }
        }
    }

    public FeedException Refusal(Reply reply)
    {
        var said = VendorError.In(System.Text.Encoding.UTF8.GetBytes(Conceal(System.Text.Encoding.UTF8.GetString(reply.Body))));
        var advice = (int)reply.Status switch
        {
            401 or 403 => " Check the credentials.",
            404 or (>= 300 and < 400) => " Check the address.",
            _ => "",
        };
        var quoted = said is null ? "" : $": {Conceal(said).TrimEnd('.')}";
        return new FeedException($"{Reply.Show(reply.Address)} answered {(int)reply.Status} ({reply.Status}){quoted}.{advice}");
    }

    public string Conceal(string text) => _credentials.Conceal(text, _tokens?.Current);

    private HttpRequestMessage Request(Uri address, string accept)
    {
        var request = new HttpRequestMessage(HttpMethod.Get, address);
        request.Headers.TryAddWithoutValidation("Accept", accept);
        request.Headers.Authorization = _tokens is null ? _credentials.Fixed : new AuthenticationHeaderValue("Bearer", _tokens.Current);
        return request;
    }

    /// <summary>The further headers are the API's, so a token endpoint on another host does not get them.</summary>
    private Task<Reply> SendAsync(Func<HttpRequestMessage> make, CancellationToken cancel) => _transport.SendAsync(
        () =>
        {
            var request = make();
            foreach (var (name, value) in _credentials.Headers.Where(_ => IsOwn(request.RequestUri!)))
            {
                request.Headers.Remove(name);
                request.Headers.TryAddWithoutValidation(name, value);
            }

            return request;
        },
        cancel);
}
