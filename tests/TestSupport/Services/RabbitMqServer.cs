using System.Diagnostics;

namespace Survival.TestSupport.Services;

public sealed class RabbitMqServer : LocalServer
{
    // Debian's script on the PATH switches to the system's own user and folders; the one behind it does not.
    private const string DebianScript = "/usr/lib/rabbitmq/bin/rabbitmq-server";

    private readonly string _program = File.Exists(DebianScript) ? DebianScript : Requirement.Program("rabbitmq-server");
    private readonly int _distributionPort = Loopback.FreePort();
    private readonly int _portMapperPort = Loopback.FreePort();
    private readonly ServerProcess _portMapper;

    public RabbitMqServer()
    {
        // Left to itself, Erlang would start a port mapper that outlives the broker.
        var portMapper = new ProcessStartInfo(Requirement.Program("epmd"), ["-address", "127.0.0.1", "-port", $"{_portMapperPort}"]);
        _portMapper = new ServerProcess(portMapper, "KILL").Ready(_portMapperPort);
        Folder.Write("rabbitmq.conf", $"listeners.tcp.1 = 127.0.0.1:{Port}\ndistribution.listener.interface = 127.0.0.1\n");
        Folder.Write("plugins", "[].");
        Start();
    }

    /// <summary>The value for --rabbitmq.</summary>
    public string Address => $"amqp://guest:guest@127.0.0.1:{Port}/";

    public override void Dispose()
    {
        base.Dispose();
        _portMapper.Dispose();
    }

    private protected override ServerProcess Launch()
    {
        var server = new ProcessStartInfo(_program)
        {
            WorkingDirectory = Folder.Path,
            Environment =
            {
                ["HOME"] = Folder.Path,
                ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
                ["ERL_EPMD_PORT"] = $"{_portMapperPort}",
                ["RABBITMQ_NODENAME"] = $"test{Port}@localhost",
                ["RABBITMQ_DIST_PORT"] = $"{_distributionPort}",
                ["RABBITMQ_CONFIG_FILE"] = Folder.File("rabbitmq.conf"),
                ["RABBITMQ_ENABLED_PLUGINS_FILE"] = Folder.File("plugins"),
                ["RABBITMQ_MNESIA_BASE"] = Folder.File("data"),
                ["RABBITMQ_LOG_BASE"] = Folder.File("log"),

                // One scheduler that does not spin leaves the cores to the processes under test.
                ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = "+S 1:1 +sbwt none +sbwtdcpu none +sbwtdio none",
            },
        };
        return new ServerProcess(server, "TERM").Ready(Port, "completed with");
    }
}
