namespace Survival.Contracts;

/// <summary>What is known of an asset apart from its telemetry. A later record replaces only the fields that it gives.</summary>
/// <param name="Asset">The vehicle or machine.</param>
public sealed record AssetRecord(string Asset)
{
    /// <summary>When the asset entered service.</summary>
    public DateTimeOffset? InService { get; init; }

    /// <summary>Facts such as model or site. The models use them as features.</summary>
    public IReadOnlyDictionary<string, string> Attributes { get; init; } = new Dictionary<string, string>();
}
