using System.Data.Common;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;
using Survival.Core;
using Survival.Pipeline;
using Survival.Web.Dashboard;

namespace Survival.Web.Hosting;

/// <summary>An error as RFC 9457 describes it.</summary>
internal sealed record Problem(int Status, string Detail)
{
    public const string ContentType = "application/problem+json";

    public string Type { get; } = "about:blank";

    public string Title => ReasonPhrases.GetReasonPhrase(Status);
}

/// <summary>A request that is answered with this status and no more.</summary>
internal sealed class RefusedException(int status, string message) : Exception(message)
{
    public int Status { get; } = status;

    public static RefusedException NotFound(string message) => new(StatusCodes.Status404NotFound, message);
}

/// <summary>Turns every failure into a problem that says what to do. What went wrong inside goes to the log, never to the caller.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> log)
{
    private const int BusySeconds = 1;
    private const int DownSeconds = 5;

    // People read these in a terminal, where an escaped quotation mark is in the way.
    private static readonly JsonSerializerOptions Readable = new(Json.Options) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private long _nextOutageLine;

    public static bool IsOutage(Exception failure) => failure
        is DbException or TimeoutException or IOException or Polly.ExecutionRejectedException or Confluent.Kafka.KafkaException
        || (failure.InnerException is { } cause && IsOutage(cause));

    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed })
                await WriteAsync(context, Unrouted(context));
        }
        catch (Exception failure) when (context.RequestAborted.IsCancellationRequested || failure is ConnectionResetException)
        {
            context.Abort();
        }
        catch (Exception failure)
        {
            var problem = Explain(failure);

            // Cutting the connection is the only way left to tell the caller that what it has is incomplete.
            if (context.Response.HasStarted)
                context.Abort();
            else
                await WriteAsync(context, problem);
        }
    }

    private static Problem Unrouted(HttpContext context) => new(
        context.Response.StatusCode,
        context.Response.StatusCode == StatusCodes.Status405MethodNotAllowed
            ? $"This route takes {context.Response.Headers.Allow}, not {context.Request.Method}."
            : "There is no such route in this process's roles. With the role web, /docs lists the routes. Write a slash in a name as %2F.");

    private static Task WriteAsync(HttpContext context, Problem problem)
    {
        var response = context.Response;
        response.StatusCode = problem.Status;
        response.Headers.ContentDisposition = default;
        if (problem.Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            response.Headers.RetryAfter =
                (problem.Status == StatusCodes.Status429TooManyRequests ? BusySeconds : DownSeconds).ToString(CultureInfo.InvariantCulture);
        if (problem.Status == StatusCodes.Status401Unauthorized)
            response.Headers.WWWAuthenticate = "Bearer";
        return DashboardRoutes.Explain(context, problem) ?? response.WriteAsJsonAsync(problem, Readable, Problem.ContentType);
    }

    private Problem Explain(Exception failure)
    {
        switch (failure)
        {
            case AggregateException { InnerException: { } inner }:
                return Explain(inner);
            case RefusedException refusal:
                return new Problem(refusal.Status, refusal.Message);
            case LimitException:
                return new Problem(StatusCodes.Status413PayloadTooLarge, failure.Message);
            case InputException:
                return new Problem(StatusCodes.Status400BadRequest, failure.Message);
            case BadHttpRequestException malformed:
                return new Problem(malformed.StatusCode, malformed.Message);
            case BusyException:
                return new Problem(StatusCodes.Status429TooManyRequests, failure.Message);
            case var _ when IsOutage(failure):
                // Every request fails during an outage, and one line now and then says as much as thousands.
                var now = Environment.TickCount64;
                if (now >= Interlocked.Read(ref _nextOutageLine))
                {
                    Interlocked.Exchange(ref _nextOutageLine, now + (1000 * DownSeconds));
                    StorageDown(failure);
                }

                return new Problem(
                    StatusCodes.Status503ServiceUnavailable, "Storage is down or full, so nothing was acknowledged. Try again shortly.");
            default:
                Failed(failure);
                return new Problem(StatusCodes.Status500InternalServerError, "The service failed on this request. Its log has the cause.");
        }
    }

    [LoggerMessage(LogLevel.Error, "Storage cannot be used. Requests are answered with 503 until it can.")]
    private partial void StorageDown(Exception failure);

    [LoggerMessage(LogLevel.Error, "A request failed.")]
    private partial void Failed(Exception failure);
}
