using Survival.Contracts;
using Survival.Core;
using Survival.Core.Scoring;

namespace Survival.HazardScorer;

/// <summary>
/// Keeps one asset's alerts in step with its lives. A life has at most one alert of each kind, whose id comes from the life. It stays
/// open until the life ends, or until a correction shows that the part is not the age it was taken to be.
/// </summary>
internal sealed class AlertBook(IReadOnlyList<AlertMemo> known)
{
    // A late reading can move an interpolated installation a little. Only a larger fall in age is a correction.
    private const double CorrectedAgeShare = 0.95;

    private readonly List<AlertMemo> _unclaimed = [.. known];
    private readonly List<AlertMemo> _claimed = [];
    private readonly List<AlertChange> _changes = [];

    /// <summary>What was cleared comes before what was raised.</summary>
    public IReadOnlyList<AlertChange> Changes => _changes;

    /// <summary>The alerts of the running lives.</summary>
    public IReadOnlyList<AlertMemo> WorthRemembering => _claimed;

    /// <summary>Decides the changes, and gives each life its state.</summary>
    public List<ScoredLife> Review(IEnumerable<RunningLife> running, DateTimeOffset now)
    {
        var lives = running.Select(life => Review(life, now)).ToList();
        _changes.InsertRange(0, _unclaimed.Where(memo => memo.IsOpen).Select(memo => new AlertChange.Clear(memo.Id)));
        return lives;
    }

    private ScoredLife Review(RunningLife life, DateTimeOffset now)
    {
        var (due, upcoming) = (Claim(life, AlertKind.ReplacementDue), Claim(life, AlertKind.ReplacementUpcoming));
        if (life.Due is null)
            due = ClearIfCorrected(due, life);
        if (life is { Due: null, Upcoming: null })
            upcoming = ClearIfCorrected(upcoming, life);

        var isDue = life.Due is not null || due is { IsOpen: true };
        var scored = life.InState(isDue ? LifeState.Due : life.Upcoming is not null ? LifeState.Upcoming : life.Status.State);
        if (isDue && upcoming is { IsOpen: true })
        {
            _changes.Add(new AlertChange.Supersede(upcoming.Id));
            upcoming = upcoming with { IsOpen = false };
        }

        if (life.Due is { } fired && due is not { IsOpen: true })
            due = Raise(due?.Id, AlertKind.ReplacementDue, fired, life.Key, scored.Status, now);
        else if (!isDue && life.Upcoming is { } expected && upcoming is not { IsOpen: true })
            upcoming = Raise(upcoming?.Id, AlertKind.ReplacementUpcoming, expected, life.Key, scored.Status, now);

        _claimed.AddRange(new[] { due, upcoming }.OfType<AlertMemo>());
        return scored;
    }

    /// <summary>
    /// Finds the life's alert. Its key changes if a second work order for the same replacement brings an id, so its start serves too.
    /// </summary>
    private AlertMemo? Claim(RunningLife life, AlertKind kind)
    {
        var inPosition = _unclaimed.FindAll(
            memo => memo.Kind == kind && memo.Component == life.Status.Component && memo.Position == life.Status.Position);
        var found = inPosition.Find(memo => memo.LifeKey == life.Key)
            ?? inPosition.Find(memo => memo.InstalledAt is { } time && time == life.Status.InstalledAt?.UtcTicks);
        if (found is not null)
            _unclaimed.Remove(found);
        return found;
    }

    private AlertMemo? ClearIfCorrected(AlertMemo? memo, RunningLife life)
    {
        // A first life's installation follows the first reading, which a late reading may move earlier: that corrects nothing.
        if (memo is not { IsOpen: true } || !(life.Status.InstalledAt?.UtcTicks > memo.InstalledAt || life.Status.Age < CorrectedAgeShare * memo.Age))
            return memo;
        _changes.Add(new AlertChange.Clear(memo.Id));
        return memo with { IsOpen = false };
    }

    /// <param name="earlierId">That of the life's cleared alert. A life whose replacement is voided gets the same alert again.</param>
    private AlertMemo Raise(string? earlierId, AlertKind kind, Trigger trigger, string lifeKey, LifeStatus life, DateTimeOffset now)
    {
        var id = earlierId ?? StableId.Of(life.Asset, life.Component, life.Position, lifeKey, Words.Of(kind));
        _changes.Add(new AlertChange.Raise(new Alert(life) { Id = id, Kind = kind, Trigger = trigger, Time = now }, lifeKey));
        return new AlertMemo(id, life.Component, life.Position, lifeKey, life.InstalledAt?.UtcTicks, life.Age, kind, IsOpen: true);
    }
}
