namespace Survival.TestSupport.Services;

/// <summary>A real server on a free loopback port, with its files in a temporary folder. It runs from construction to disposal.</summary>
public abstract class LocalServer : IDisposable
{
    private ServerProcess? _process;

    public int Port { get; } = Loopback.FreePort();

    private protected TempFolder Folder { get; } = new();

    /// <summary>Starts a stopped server again, on the same port and with what it had stored.</summary>
    public void Start() => _process ??= Launch();

    public void Stop()
    {
        _process?.Dispose();
        _process = null;
    }

    public virtual void Dispose()
    {
        Stop();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected abstract ServerProcess Launch();
}
