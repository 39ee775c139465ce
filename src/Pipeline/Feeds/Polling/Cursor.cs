using System.Security.Cryptography;
using System.Text;
using Survival.Core;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Feeds.Polling;

/// <summary>Where a polled feed stands. It is stored, so a restart or another replica goes on from it.</summary>
/// <param name="Address">A digest of the feed's address. Another address starts afresh.</param>
internal sealed record Cursor(int Version, string Address)
{
    private const int CurrentVersion = 1;

    /// <summary>Everything that the vendor received before this time is durable here.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>When the last whole poll ended.</summary>
    public DateTimeOffset? PolledAt { get; init; }

    /// <summary>The end of a pause that the server asked for.</summary>
    public DateTimeOffset? NotBefore { get; init; }

    public static Cursor Load(FeedIntake intake)
    {
        var fresh = new Cursor(CurrentVersion, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(intake.Feed.Url.AbsoluteUri))));
        var stored = intake.Store.Database.Read(session => session.Setting(intake.Feed.Key)) is { } json ? Json.Read<Cursor>(json) : fresh;
        return stored.Version > CurrentVersion ? throw new InputException("Its cursor was stored by a newer release. Upgrade this one.")
            : stored.Address == fresh.Address ? stored
            : fresh;
    }

    public void Save(FeedIntake intake) => intake.Store.Database.Write(session => session.PutSetting(intake.Feed.Key, Json.Write(this)));
}
