using Survival.Contracts;
using Survival.Core;

namespace Survival.Models.Lives;

/// <summary>A life with its closed periods, for training. Their ages never fall and none is past the life's.</summary>
internal sealed record LifeHistory(Life Life, IReadOnlyList<LifePeriod> Periods)
{
    /// <summary>Every life of every component on one asset, ended or running, those without exposure included.</summary>
    public static IReadOnlyList<LifeHistory> Of(AssetHistory asset, FleetSettings fleet, DateTimeOffset now)
    {
        var recorders = new Dictionary<Life, Recorder>();
        var timeline = AssetTimeline.Start(fleet, asset, (life, _) => recorders[life] = new Recorder());
        var snapshots = asset.Snapshots;
        for (var i = timeline.MisdatedSnapshots; i < snapshots.Count; i++)
            timeline.Fold(snapshots[i], i < snapshots.Count - 1 ? PeriodState.Passed : PeriodState.Closed);
        timeline.Finish(now);

        // A work order's meter may put the end before the last telemetry.
        return [.. timeline.Lives.Select(life =>
            new LifeHistory(life,
                recorders.TryGetValue(life, out var recorder) ? [.. recorder.Periods.TakeWhile(period => period.Age <= life.Age)] : []))];
    }

    /// <summary>Takes a follower through the life just as live scoring would.</summary>
    public void Replay(ILifeFollower follower)
    {
        foreach (var period in Periods)
        {
            follower.Advance(period.Age);
            follower.Close(period);
        }

        follower.Advance(Life.Age);
    }

    private sealed class Recorder : ILifeFollower
    {
        public List<LifePeriod> Periods { get; } = [];

        public void Advance(double age)
        {
        }

        public void Close(LifePeriod period) => Periods.Add(period);
    }
}
