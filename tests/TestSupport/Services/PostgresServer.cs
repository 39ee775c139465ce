using System.Diagnostics;

namespace Survival.TestSupport.Services;

public sealed class PostgresServer : LocalServer
{
    private const string DebianVersions = "/usr/lib/postgresql";
    private const string User = "postgres";

    private readonly string _programs;
    private int _databases;

    public PostgresServer()
    {
        var installed = Directory.Exists(DebianVersions) ? Directory.GetDirectories(DebianVersions).OrderDescending().ToArray() : [];
        var initdb = Requirement.Program("initdb", [.. installed.Select(version => Path.Combine(version, "bin"))]);
        _programs = Path.GetDirectoryName(File.ResolveLinkTarget(initdb, returnFinalTarget: true)?.FullName ?? initdb)!;
        if (Environment.IsPrivilegedProcess)
            Run(new ProcessStartInfo("chown", [User, Folder.Path]));
        Run(Program("initdb", "-D", Folder.File("data"), "-U", User, "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"));
        Start();
    }

    /// <summary>The value for --postgres.</summary>
    public string ConnectionString => ConnectionStringOf("postgres");

    /// <summary>Makes an empty database, so that tests can share the server, and gives its connection string.</summary>
    public string CreateDatabase()
    {
        var name = $"test{Interlocked.Increment(ref _databases)}";
        Run(Program("createdb", "-h", "127.0.0.1", "-p", $"{Port}", "-U", User, name));
        return ConnectionStringOf(name);
    }

    // QUIT stops it as a crash would. What was committed survives that without fsync, because the system keeps running.
    private protected override ServerProcess Launch() =>
        new ServerProcess(Program("postgres", "-D", Folder.File("data"), "-h", "127.0.0.1", "-p", $"{Port}", "-k", "", "-F", "-N", "300"), "QUIT")
            .Ready(Port, "ready to accept connections");

    private static void Run(ProcessStartInfo program)
    {
        program.RedirectStandardInput = program.RedirectStandardOutput = program.RedirectStandardError = true;
        SurvivalProgram.Run(program).Succeeded();
    }

    private string ConnectionStringOf(string database) => $"Host=127.0.0.1;Port={Port};Username={User};Database={database}";

    // PostgreSQL refuses to run as root.
    private ProcessStartInfo Program(string name, params string[] arguments) =>
        new(Path.Combine(_programs, name), arguments) { UserName = Environment.IsPrivilegedProcess ? User : "", WorkingDirectory = Folder.Path };
}
