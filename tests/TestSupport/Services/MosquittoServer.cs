using System.Diagnostics;

namespace Survival.TestSupport.Services;

/// <summary>An MQTT broker that admits anyone and keeps sessions over a restart.</summary>
public sealed class MosquittoServer : LocalServer
{
    private readonly string _program = Requirement.Program("mosquitto", "/usr/sbin");

    public MosquittoServer()
    {
        Folder.Write("mosquitto.conf", $"""
            listener {Port} 127.0.0.1
            allow_anonymous true
            user {Environment.UserName}
            persistence true
            persistence_location {Folder.Path}/
            max_queued_messages 0

            """);
        Start();
    }

    public string Address => $"mqtt://127.0.0.1:{Port}";

    private protected override ServerProcess Launch() =>
        new ServerProcess(new ProcessStartInfo(_program, ["-c", Folder.File("mosquitto.conf")]), "TERM").Ready(Port);
}
