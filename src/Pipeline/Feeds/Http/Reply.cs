using System.Net;

namespace Survival.Pipeline.Feeds.Http;

/// <summary>A server's whole answer.</summary>
/// <param name="Address">Who gave it, after any redirects.</param>
/// <param name="RetryAfter">How long the server asks to be left alone.</param>
internal sealed record Reply(Uri Address, HttpStatusCode Status, byte[] Body, TimeSpan? RetryAfter, Uri? Location)
{
    public bool IsSuccess => (int)Status is >= 200 and < 300;

    public bool IsTransient => (int)Status is 408 or 429 or 500 or 502 or 503 or 504;

    /// <summary>An address for a message. Its query is left out, because that may hold a key.</summary>
    public static string Show(Uri address) => address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);
}

/// <summary>A server could not be reached, or did not give what was asked for. The message holds no secret.</summary>
internal sealed class FeedException(string message) : Exception(message);
