using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace Survival.TestSupport.Services;

/// <summary>A real <c>survival serve</c> process on a free loopback port. It is listening once constructed, and is killed on disposal.</summary>
public sealed class SurvivalService : IDisposable
{
    private const string Listening = "Listening on ";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = new();

    /// <param name="arguments">What follows <c>serve</c>, such as --data and its folder.</param>
    public SurvivalService(params string[] arguments)
        : this(new Dictionary<string, string>(), arguments)
    {
    }

    public SurvivalService(IReadOnlyDictionary<string, string> environment, params string[] arguments)
    {
        var info = SurvivalProgram.StartInfo(
            ["serve", .. arguments, .. arguments.Contains("--urls") ? [] : new[] { "--urls", "http://127.0.0.1:0" }]);
        foreach (var (name, value) in environment)
            info.Environment[name] = value;
        var address = new TaskCompletionSource<string?>();
        _process = Process.Start(info)!;
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.OutputDataReceived += (_, line) =>
        {
            if (line.Data is null || line.Data.StartsWith(Listening, StringComparison.Ordinal))
                address.TrySetResult(line.Data?[Listening.Length..]);
        };
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();
        if (!address.Task.Wait(Patience) || address.Task.Result is null)
        {
            Kill();
            Assert.Fail($"serve did not start:\n{Log}");
        }

        Address = new Uri(address.Task.Result + "/");
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Address, Timeout = Patience };
    }

    /// <summary>With a slash at the end.</summary>
    public Uri Address { get; }

    public HttpClient Http { get; }

    public int ProcessId => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>Its standard error so far.</summary>
    public string Log => string.Join('\n', _log);

    /// <summary>Expects 200.</summary>
    public async Task<JsonNode> GetJsonAsync(string route) =>
        await JsonOf(await Http.GetAsync(route, TestContext.Current.CancellationToken), HttpStatusCode.OK);

    /// <summary>Sends records in any text format, expects 202, and gives the counts.</summary>
    public async Task<JsonNode> PostAsync(string route, string body)
    {
        using var content = new ByteArrayContent(Encoding.UTF8.GetBytes(body));
        return await JsonOf(await Http.PostAsync(route, content, TestContext.Current.CancellationToken), HttpStatusCode.Accepted);
    }

    public async Task<bool> IsReadyAsync()
    {
        using var response = await Http.GetAsync("readyz", TestContext.Current.CancellationToken);
        return response.IsSuccessStatusCode;
    }

    /// <summary>As <c>kill -9</c>.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    /// <param name="signal">Such as STOP or CONT.</param>
    public void Signal(string signal)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -s {signal} {ProcessId}"]);
        kill.WaitForExit();
    }

    /// <summary>Sends SIGTERM, and waits for it to drain.</summary>
    /// <returns>Its exit code.</returns>
    public int Stop()
    {
        Signal("TERM");
        Assert.True(_process.WaitForExit(Patience), $"serve did not end on SIGTERM:\n{Log}");
        _process.WaitForExit();
        return _process.ExitCode;
    }

    public void Dispose()
    {
        Http.Dispose();
        Kill();
        _process.Dispose();
    }

    private async Task<JsonNode> JsonOf(HttpResponseMessage response, HttpStatusCode expected)
    {
        using (response)
        {
            var text = await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken);
            Assert.True(response.StatusCode == expected, $"{response.RequestMessage?.RequestUri} gave {(int)response.StatusCode}: {text}\n{Log}");
            return JsonNode.Parse(text)!;
        }
    }
}
