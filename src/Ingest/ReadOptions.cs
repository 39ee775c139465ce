using Survival.Contracts;

namespace Survival.Ingest;

/// <summary>What a reader needs besides the bytes.</summary>
/// <param name="Source">The file or route, for messages.</param>
/// <param name="Now">The wall clock. Records dated more than an hour after it are rejected.</param>
internal sealed record ReadOptions(string Source, DateTimeOffset Now)
{
    /// <summary>Gives the time zone, the stored mappings, and the spelling of signals and components.</summary>
    public FleetSettings? Fleet { get; init; }

    /// <summary>Takes precedence over the fleet file's mapping.</summary>
    public FileMapping Mapping { get; init; } = new();

    /// <summary>The name of a vendor's format. Without it the format is found from the content.</summary>
    public string? Format { get; init; }

    /// <summary>Told what was recognised, skipped or assumed. It may be called from another thread.</summary>
    public Action<string>? Notice { get; init; }

    /// <summary>A request is limited in size, and is refused whole where a file would lose only its oversized record.</summary>
    public bool IsRequest { get; init; }

    public void Tell(string text) => Notice?.Invoke($"{Source}: {text}");
}
