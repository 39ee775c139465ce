using System.Diagnostics;

namespace Survival.TestSupport.Services;

public sealed class RedisServer : LocalServer
{
    private readonly string _program = Requirement.Program("redis-server");
    private readonly string[] _settings;

    public RedisServer()
        : this([])
    {
    }

    private RedisServer(string[] settings)
    {
        _settings = settings;
        Start();
    }

    /// <summary>The value for --redis.</summary>
    public string Address => $"127.0.0.1:{Port}";

    /// <summary>A server with further arguments, such as <c>--cluster-enabled yes</c>.</summary>
    public static RedisServer With(params string[] settings) => new(settings);

    /// <summary>Restarts the server with nothing stored.</summary>
    public void Wipe()
    {
        Stop();
        File.Delete(Folder.File("dump.rdb"));
        Start();
    }

    // With a save point set, Redis writes its data out as it stops.
    private protected override ServerProcess Launch()
    {
        string[] arguments = ["--bind", "127.0.0.1", "--port", $"{Port}", "--dir", Folder.Path, "--save", "3600 1", .. _settings];
        return new ServerProcess(new ProcessStartInfo(_program, arguments), "TERM").Ready(Port, "Ready to accept connections");
    }
}
