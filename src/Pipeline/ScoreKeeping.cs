using Survival.Core.Records;
using Survival.HazardScorer;
using Survival.Storage;
using Survival.Storage.Tables;

namespace Survival.Pipeline;

/// <summary>Stores what the scorer found, but for its state. Storing the same again changes nothing.</summary>
internal static class ScoreKeeping
{
    /// <returns>The findings that are new, and the messages that went into the outbox.</returns>
    public static (List<Finding> Findings, List<AlertEvent> Events) Keep(Session session, ScoredAsset scored, DateTimeOffset now)
    {
        if (scored.IsRescore)
            session.DeleteLives(scored.Asset);
        foreach (var life in scored.Lives)
            session.PutLife(life);
        var findings = scored.IsRescore ? session.ReplaceFindings(scored.Asset, scored.Findings) : session.AddFindings(scored.Asset, scored.Findings);
        return (findings, [.. scored.Alerts.Select(change => session.Apply(change, now)).OfType<AlertEvent>()]);
    }

    /// <summary>What to keep when scoring one asset throws, so that it shows and holds up no other asset.</summary>
    public static Rejection Failure(string asset, Exception failure) =>
        new(RecordKind.Telemetry, "scoring", null,
            $"{asset} could not be scored, and keeps its earlier figures. Its records are stored. Please report this: {failure.Message}")
        {
            Asset = asset,
            Record = failure.ToString(),
        };
}
