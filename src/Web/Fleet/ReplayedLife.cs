using System.Text.Json.Serialization;
using Survival.Contracts;
using Survival.Core;
using Survival.HazardScorer;
using Survival.Models;
using Survival.Models.Lives;

namespace Survival.Web.Fleet;

/// <param name="Time">Null for an age that no record dates.</param>
internal sealed record PathPoint(DateTimeOffset? Time, double Age, double HazardRate, double CumulativeHazard)
{
    public double VitalSign => -double.ExpM1(-CumulativeHazard);
}

/// <summary>One life, replayed under the serving model. Without a model its path is empty.</summary>
/// <param name="Threshold">The vital sign at which wear makes it due; null where the policy has none.</param>
internal sealed record ReplayedLife(
    string Component, string? Position, DateTimeOffset? InstalledAt, DateTimeOffset? EndedAt, LifeEnd End, double? Age, string Clock,
    string? Model, int? ModelVersion, double? Threshold, IReadOnlyList<PathPoint> Path)
{
    private static readonly double[] ForecastShares = [0.005, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

    /// <summary>Where a running life's vital sign is expected to go.</summary>
    [JsonIgnore]
    public IReadOnlyList<(double Age, double VitalSign)> Forecast { get; init; } = [];

    /// <summary>The clock units until a running life is expected to be due.</summary>
    [JsonIgnore]
    public double? UntilDue { get; init; }

    /// <returns>By component and position, oldest first.</returns>
    public static List<ReplayedLife> Of(AssetHistory asset, ScoringRules rules, DateTimeOffset now)
    {
        var openPeriod = asset.Snapshots is [.., var latest] && latest.Period >= Ticks.PeriodOf(now.UtcTicks, rules.Fleet.Period) ? latest : null;
        return
        [
            .. LifeHistory.Of(asset, rules.Fleet, now)
                .OrderBy(history => history.Life.Component, StringComparer.Ordinal).ThenBy(history => history.Life.Position, StringComparer.Ordinal)
                .ThenBy(history => history.Life.Ordinal)
                .Select(history =>
                    Of(history with { Periods = [.. history.Periods.Where(period => period.Snapshot != openPeriod)] }, asset, rules, now)),
        ];
    }

    private static ReplayedLife Of(LifeHistory history, AssetHistory asset, ScoringRules rules, DateTimeOffset now)
    {
        var (life, clock) = (history.Life, rules.Fleet.Components[history.Life.Component].Clock);
        var path = new ReplayedLife(life.Component, life.Position, life.InstalledAt, life.EndedAt, life.End, life.Age, clock, null, null, null, []);
        if (!rules.Models.TryGetValue(life.Component, out var serving) || !double.IsFinite(life.Age))
            return path;

        var recorder = new Recorder(serving.Model.Begin(life.Attributes, life.EntryAge));
        recorder.Note(life.EntryAge == 0 ? life.InstalledAt : null);
        history.Replay(recorder);
        var lastReading = asset.Snapshots is [.., var latest] ? Ticks.ToTime(latest.LastTime) : (DateTimeOffset?)null;
        if (recorder.Score.Age > recorder.Points[^1].Age)
            recorder.Note(life.EndedAt ?? (clock == ComponentSettings.Calendar ? lastReading ?? now : lastReading));

        var isRunning = life.End == LifeEnd.Running;
        return path with
        {
            Model = serving.Model.Name,
            ModelVersion = serving.Version,
            Threshold = serving.Model.Policy.WearThreshold is { } threshold ? -double.ExpM1(-threshold) : null,
            Path = recorder.Points,
            Forecast = isRunning ? [.. Ahead(recorder.Score)] : [],
            UntilDue = isRunning ? recorder.Score.UntilDue() : null,
        };
    }

    /// <summary>By the age at which a share q of such lives has failed, H has gained −ln(1 − q).</summary>
    private static IEnumerable<(double Age, double VitalSign)> Ahead(LifeScore score)
    {
        var unfailed = Math.Exp(-score.CumulativeHazard);
        yield return (score.Age, 1 - unfailed);
        foreach (var share in ForecastShares)
        {
            if (score.RemainingQuantile(share) is { } further)
                yield return (score.Age + further, 1 - (unfailed * (1 - share)));
        }
    }

    private sealed class Recorder(LifeScore score) : ILifeFollower
    {
        public LifeScore Score { get; } = score;

        public List<PathPoint> Points { get; } = [];

        public void Advance(double age) => Score.Advance(age);

        public void Close(LifePeriod period)
        {
            Score.Close(period);
            Note(Ticks.ToTime(period.Snapshot.LastTime));
        }

        public void Note(DateTimeOffset? time) => Points.Add(new PathPoint(time, Score.Age, Score.HazardRate, Score.CumulativeHazard));
    }
}
