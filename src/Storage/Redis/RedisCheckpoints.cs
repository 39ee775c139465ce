using StackExchange.Redis;

namespace Survival.Storage.Redis;

/// <summary>Where a partition stood when its states were saved.</summary>
/// <param name="Generation">That of the last write to PostgreSQL which the states include.</param>
/// <param name="IsSettled">Whether PostgreSQL had all the states too.</param>
internal sealed record Checkpoint(long Offset, long Generation, bool IsSettled);

/// <summary>One owner's hold on one partition's checkpoint.</summary>
/// <param name="Step">How many saves it has made. A save must follow on the one before, which shows a server that has lost some.</param>
internal readonly record struct CheckpointHold(string Key, string Owner, long Step);

/// <summary>
/// Each partition's hot state and offset, in one hash. Every command touches one key, so they all run on Redis Cluster, and a key that
/// is evicted or lost takes its offset with it.
/// </summary>
internal sealed class RedisCheckpoints(string connection) : IDisposable
{
    private const string AssetPrefix = "=";

    private const string ClaimScript = """
        redis.call('HSET', KEYS[1], 'owner', ARGV[1], 'step', 0)
        return redis.call('HMGET', KEYS[1], 'offset', 'generation', 'settled')
        """;

    private const string ResetScript = """
        redis.call('UNLINK', KEYS[1])
        redis.call('HSET', KEYS[1], 'owner', ARGV[1], 'step', 0)
        """;

    // The fields go in slices because unpack fails near 8,000 values.
    private const string SaveScript = """
        local held = redis.call('HMGET', KEYS[1], 'owner', 'step')
        if held[1] ~= ARGV[1] then return 0 end
        if held[2] == ARGV[2] then return 1 end
        if tonumber(held[2]) + 1 ~= tonumber(ARGV[2]) then return 0 end
        for first = 3, #ARGV, 4000 do
          redis.call('HSET', KEYS[1], unpack(ARGV, first, math.min(first + 3999, #ARGV)))
        end
        redis.call('HSET', KEYS[1], 'step', ARGV[2])
        return 1
        """;

    private readonly ConfigurationOptions _options = RedisSettings.Parse(connection);
    private readonly Lock _connecting = new();
    private ConnectionMultiplexer? _connection;

    /// <summary>Takes a checkpoint over, so that a former owner's saves are refused.</summary>
    /// <returns>Null where there is none.</returns>
    public Checkpoint? Claim(CheckpointHold hold) => Call(redis =>
    {
        var fields = (RedisValue[])redis.ScriptEvaluate(ClaimScript, [hold.Key], [hold.Owner])!;
        return fields[0].IsNull ? null : new Checkpoint((long)fields[0], (long)fields[1], (long)fields[2] == 1);
    });

    /// <summary>Takes a checkpoint over and empties it.</summary>
    public void Reset(CheckpointHold hold) => Call(redis => redis.ScriptEvaluate(ResetScript, [hold.Key], [hold.Owner]));

    /// <returns>Null where the hold was lost before all had been read.</returns>
    public Dictionary<string, byte[]>? States(CheckpointHold hold) => Call(redis =>
    {
        var states = new Dictionary<string, byte[]>();
        foreach (var field in redis.HashScan(hold.Key, AssetPrefix + "*", pageSize: 1000))
            states[field.Name.ToString()[AssetPrefix.Length..]] = field.Value!;
        return redis.HashGet(hold.Key, "owner") == hold.Owner ? states : null;
    });

    /// <summary>Saves states and checkpoint in one atomic step. Making the same step again changes nothing.</summary>
    /// <param name="hold">With the number of this step.</param>
    /// <param name="checkpoint">Null where more states follow. The earlier offset then stands.</param>
    /// <returns>False where the key has another owner, or Redis has lost earlier steps.</returns>
    public bool Save(CheckpointHold hold, IReadOnlyList<(string Asset, byte[] State)> states, Checkpoint? checkpoint)
    {
        List<RedisValue> arguments = [hold.Owner, hold.Step, "settled", checkpoint is { IsSettled: true } ? 1 : 0];
        if (checkpoint is not null)
            arguments.AddRange("offset", checkpoint.Offset, "generation", checkpoint.Generation);
        arguments.EnsureCapacity(arguments.Count + (2 * states.Count));
        foreach (var (asset, state) in states)
            arguments.AddRange(AssetPrefix + asset, state);
        return Call(redis => (long)redis.ScriptEvaluate(SaveScript, [hold.Key], [.. arguments]) == 1);
    }

    public void Ping() => Call(redis => redis.Ping());

    public void Dispose() => _connection?.Dispose();

    private T Call<T>(Func<IDatabase, T> command)
    {
        try
        {
            lock (_connecting)
                _connection ??= ConnectionMultiplexer.Connect(_options);
            return command(_connection.GetDatabase());
        }
        catch (Exception failure) when (failure is RedisException or TimeoutException)
        {
            var why = failure switch
            {
                RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure } => "it refused the password",
                RedisConnectionException => "there is no connection",
                TimeoutException => "it did not answer in time",
                _ => failure.Message.TrimEnd('.'),
            };
            var addresses = string.Join(", ", _options.EndPoints.Select(address => EndPointCollection.ToString(address)));
            throw new UnavailableException($"Redis at {addresses} cannot be used: {why}. Check that it is running, and check --redis.");
        }
    }
}
