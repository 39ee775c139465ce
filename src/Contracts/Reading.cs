namespace Survival.Contracts;

/// <summary>Signal values and events of one asset at one time.</summary>
/// <param name="Asset">The vehicle or machine.</param>
/// <param name="Time">When the values were measured.</param>
public sealed record Reading(string Asset, DateTimeOffset Time)
{
    /// <summary>Each signal's value.</summary>
    public IReadOnlyDictionary<string, double> Signals { get; init; } = new Dictionary<string, double>();

    /// <summary>How often each event code occurred.</summary>
    public IReadOnlyDictionary<string, int> Events { get; init; } = new Dictionary<string, int>();
}
