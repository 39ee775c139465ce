using Survival.TestSupport.Services;

namespace Survival.Cluster.Tests.Support;

/// <summary>PostgreSQL and Redis for the tests of one class, which run one after another and may stop them.</summary>
public sealed class Servers : IDisposable
{
    private readonly Lazy<PostgresServer> _postgres = new(() => new PostgresServer());
    private readonly Lazy<RedisServer> _redis = new(() => new RedisServer());

    public PostgresServer Postgres => _postgres.Value;

    public RedisServer Redis => _redis.Value;

    public void Dispose()
    {
        if (_postgres.IsValueCreated)
            Postgres.Dispose();
        if (_redis.IsValueCreated)
            Redis.Dispose();
    }
}
