using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Survival.TestSupport.Services;

/// <summary>A server that ends when it is disposed, and also when the test process dies without disposing it.</summary>
internal sealed class ServerProcess : IDisposable
{
    // The shell signals the server once its standard input closes, which the system does for a test process however it ends.
    private const string Watchdog = """
        signal=$1; shift
        exec 3<&0
        "$@" </dev/null 3<&- &
        server=$!
        { read -r _ <&3; kill -s "$signal" "$server"; } >/dev/null 2>&1 &
        watcher=$!
        wait "$server"
        kill "$watcher" 2>/dev/null
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);
    private readonly Process _shell;
    private readonly ConcurrentQueue<string> _output = new();
    private readonly string _name;

    /// <param name="server">The program, its arguments, and the user and environment to run it with.</param>
    /// <param name="stopSignal">The signal that ends it, such as TERM.</param>
    public ServerProcess(ProcessStartInfo server, string stopSignal)
    {
        _name = Path.GetFileName(server.FileName);
        foreach (var argument in new[] { server.FileName, stopSignal, _name, Watchdog, "-c" })
            server.ArgumentList.Insert(0, argument);
        server.FileName = "/bin/sh";
        server.RedirectStandardInput = server.RedirectStandardOutput = server.RedirectStandardError = true;
        _shell = Process.Start(server)!;
        _shell.OutputDataReceived += (_, line) => _output.Enqueue(line.Data ?? "");
        _shell.ErrorDataReceived += (_, line) => _output.Enqueue(line.Data ?? "");
        _shell.BeginOutputReadLine();
        _shell.BeginErrorReadLine();
    }

    /// <summary>Waits for the port to be open and for a line of output that says the server is ready. A server that fails is ended.</summary>
    public ServerProcess Ready(int port, string? line = null)
    {
        var waited = Stopwatch.StartNew();
        while ((line is not null && !_output.Any(printed => printed.Contains(line, StringComparison.Ordinal))) || !Listens(port))
        {
            if (_shell.HasExited || waited.Elapsed > Patience)
            {
                Dispose();
                Assert.Fail($"{_name} did not start:\n{string.Join('\n', _output.TakeLast(40))}");
            }

            Thread.Sleep(25);
        }

        return this;
    }

    public void Dispose()
    {
        _shell.StandardInput.Close();
        if (!_shell.WaitForExit(Patience))
            _shell.Kill(entireProcessTree: true);
        _shell.Dispose();
    }

    private static bool Listens(int port)
    {
        using var client = new TcpClient();
        try
        {
            client.Connect(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
