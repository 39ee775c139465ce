using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Net;
using System.Text;

namespace Survival.TestSupport.Services;

/// <summary>A stand-in for a vendor's API or a Schema Registry, on loopback. The test scripts its answers, and it keeps what it was asked.</summary>
public sealed class VendorServer : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly ConcurrentQueue<VendorRequest> _requests = new();

    public VendorServer(Func<VendorRequest, VendorAnswer> answer)
    {
        Answer = answer;
        _listener.Prefixes.Add(Address + "/");
        _listener.Start();
        _ = Task.Run(ServeAsync);
    }

    /// <summary>Without a slash at the end.</summary>
    public string Address { get; } = $"http://127.0.0.1:{Loopback.FreePort()}";

    public Func<VendorRequest, VendorAnswer> Answer { get; set; }

    public IReadOnlyList<VendorRequest> Requests => [.. _requests];

    /// <summary>The path and query of each request so far.</summary>
    public IReadOnlyList<string> Targets => [.. _requests.Select(request => request.Target)];

    public void Dispose() => _listener.Close();

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            try
            {
                var context = await _listener.GetContextAsync();
                using var reader = new StreamReader(context.Request.InputStream);
                var request = new VendorRequest(context.Request.RawUrl!, context.Request.Headers, await reader.ReadToEndAsync());
                _requests.Enqueue(request);
                var answer = Answer(request);
                using var response = context.Response;
                response.StatusCode = answer.Status;
                foreach (var (name, value) in answer.Headers)
                    response.Headers[name] = value;
                await response.OutputStream.WriteAsync(answer.Bytes ?? Encoding.UTF8.GetBytes(answer.Body));
            }
            catch (Exception gone) when (gone is HttpListenerException or ObjectDisposedException or IOException)
            {
                // The client hung up, or the test is over.
            }
        }
    }
}

public sealed record VendorRequest(string Target, NameValueCollection Headers, string Body)
{
    public string? Authorization => Headers["Authorization"];
}

public sealed record VendorAnswer(int Status, string Body = "", params (string Name, string Value)[] Headers)
{
    /// <summary>In place of the body, for one that is not text.</summary>
    public byte[]? Bytes { get; init; }

    public static implicit operator VendorAnswer(string body) => new(200, body);
}
