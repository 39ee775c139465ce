using Survival.Core;
using Survival.Core.Binary;
using Survival.Core.Records;
using Survival.Core.Scoring;
using Survival.Core.Snapshots;
using Survival.Models.Lives;

namespace Survival.HazardScorer;

/// <summary>Whether an asset's latest period has closed, and so feeds the hazard rate.</summary>
internal enum LatestPeriod
{
    Open,
    Closed,
}

/// <summary>An asset after scoring.</summary>
/// <param name="State">What <see cref="Scorer.Continue"/> needs next time.</param>
/// <param name="Lives">All its running lives.</param>
/// <param name="IsRescore">Whether the lives and findings replace all earlier ones, or only add to and update them.</param>
/// <param name="AgesByCalendar">Whether it has lives but no telemetry, so that time alone changes them.</param>
internal sealed record ScoredAsset(
    string Asset,
    byte[] State,
    IReadOnlyList<ScoredLife> Lives,
    IReadOnlyList<AlertChange> Alerts,
    IReadOnlyList<Finding> Findings,
    bool IsRescore,
    bool AgesByCalendar);

/// <summary>
/// The second stage: folds an asset's snapshots into each running life's cumulative hazard, and decides its alerts. The state stops short
/// of the latest snapshot, which is folded afresh each time, so continuing gives exactly what rescoring would.
/// </summary>
internal static class Scorer
{
    /// <summary>Scores an asset from its whole history.</summary>
    /// <param name="alerts">Every alert that it has had, cleared ones included.</param>
    public static ScoredAsset Rescore(
        ScoringRules rules, AssetHistory asset, IReadOnlyList<AlertMemo> alerts, LatestPeriod latest, DateTimeOffset now)
    {
        var state = new ScoringState(AssetTimeline.Start(rules.Fleet, asset, FollowerUnder(rules))) { Alerts = alerts };
        foreach (var snapshot in asset.Snapshots.Skip(state.Timeline.MisdatedSnapshots))
            state.MoveOnTo(snapshot);
        return Conclude(rules, state, latest, now, isRescore: true);
    }

    /// <summary>Scores an asset from where it was left.</summary>
    /// <param name="changed">New and revised snapshots, in period order. With none, only time has passed or the period has closed.</param>
    /// <returns>Null where the past has changed, and <see cref="Rescore"/> is needed. A changed work order or asset record always needs it.</returns>
    public static ScoredAsset? Continue(
        ScoringRules rules, string asset, ReadOnlySpan<byte> saved, IEnumerable<Snapshot> changed, LatestPeriod latest, DateTimeOffset now)
    {
        if (ScoringState.Read(saved, rules, asset, FollowerUnder(rules)) is not { } state)
            return null;
        foreach (var snapshot in changed)
        {
            if (snapshot.Period < state.Latest?.Period || snapshot.FirstTime - state.Latest?.LastTime >= Misdating.LongGap)
                return null;
            if (!state.Timeline.CanContinueWith(snapshot))
                return null;
            state.MoveOnTo(snapshot);
        }

        var scored = Conclude(rules, state, latest, now, isRescore: false);
        return state.Timeline.NeedsHindsight ? null : scored;
    }

    private static ScoredAsset Conclude(ScoringRules rules, ScoringState state, LatestPeriod latest, DateTimeOffset now, bool isRescore)
    {
        var timeline = state.Timeline;
        var isOpen = latest == LatestPeriod.Open && state.Latest is not null;
        if (isOpen)
            state.PrepareOutlooks(rules);
        var writer = new ByteWriter(2048);
        state.WritePast(writer, rules);

        if (state.Latest is not null)
            timeline.Fold(state.Latest, isOpen ? PeriodState.Open : PeriodState.Closed);
        timeline.Finish(now);

        var silentAfter = Silence.After(timeline.LastReading, timeline.LongGap, rules.Fleet);
        var running = timeline.Slots
            .Where(slot => slot.Life is { Age: not double.NaN })
            .Select(slot => RunningLife.Assess(slot, rules, isOpen ? state.OutlookOf(slot) : null))
            .ToList();
        var book = new AlertBook(state.Alerts);
        var lives = book.Review(running, now).Select(life => life with { SilentAfter = silentAfter }).ToList();
        ScoringState.WriteAlerts(writer, book.WorthRemembering);
        return new ScoredAsset(
            timeline.Record.Asset, writer.ToArray(), lives, book.Changes, timeline.Findings, isRescore,
            AgesByCalendar: state.Latest is null && lives.Count > 0);
    }

    // A life that is known to have ended is not scored, so it can raise nothing.
    private static FollowLife FollowerUnder(ScoringRules rules) =>
        (life, isLast) => isLast ? rules.Models.GetValueOrDefault(life.Component)?.Model.Begin(life.Attributes, life.EntryAge) : null;
}
