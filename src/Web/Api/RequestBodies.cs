using System.Buffers;
using Microsoft.AspNetCore.Http.Features;
using Survival.Core;
using Survival.Pipeline;
using Survival.Web.Hosting;

namespace Survival.Web.Api;

/// <summary>Holds the bodies of the requests in progress, within a bound on each and a bound on all together.</summary>
internal sealed class RequestBodies
{
    private const long MostBytesHeld = 4L * Limits.RequestBytes;

    // A compressed body may unpack to the limit, whatever its own size.
    private const int PackedWeight = 20;

    private long _held;

    /// <summary>
    /// Receives a body, and counts it as held until its use is over. Bytes count as they arrive, so a stalled sender holds only what it sent.
    /// </summary>
    /// <exception cref="BusyException">Too much is held already.</exception>
    public async Task<T> WithBodyAsync<T>(HttpContext context, Func<MemoryStream, Task<T>> use)
    {
        // Kestrel would cut the connection at its limit, and a client that is still sending would never see why.
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        var request = context.Request;
        RequireWithinLimit(request.ContentLength ?? 0);
        if (request.Headers.ContentEncoding.ToString().ToLowerInvariant() is not ("" or "identity" or "gzip" or "x-gzip"))
            throw new RefusedException(
                StatusCodes.Status415UnsupportedMediaType, "That Content-Encoding is not read. Send the body as it is, or with gzip.");

        using var body = new MemoryStream();
        var (buffer, weight) = (ArrayPool<byte>.Shared.Rent(64 << 10), 0L);
        try
        {
            for (int count; (count = await request.Body.ReadAsync(buffer, context.RequestAborted)) > 0;)
            {
                RequireWithinLimit(body.Length + count);
                body.Write(buffer, 0, count);
                var more = Math.Min(Limits.RequestBytes, body.Length * (body.GetBuffer() is [0x1f, 0x8b, ..] ? PackedWeight : 1)) - weight;
                weight += more;
                if (Interlocked.Add(ref _held, more) > MostBytesHeld)
                    throw new BusyException();
            }

            body.Position = 0;
            return body.Length > 0
                ? await use(body)
                : throw new InputException("The request has no body. Send one JSON object, an array, NDJSON or CSV.");
        }
        finally
        {
            Interlocked.Add(ref _held, -weight);
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private static void RequireWithinLimit(long bytes)
    {
        if (bytes > Limits.RequestBytes)
            throw new LimitException($"The request is larger than the limit of {Limits.RequestBytes >> 20} MiB. Send it in parts.");
    }
}
