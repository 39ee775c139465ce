using Survival.Contracts;
using Survival.Core.Records;
using Survival.Models;
using Survival.Models.Lives;

namespace Survival.Pipeline.Tests.Embedded;

/// <summary>The guarantees as properties of simulated fleets under fitted models.</summary>
public sealed class GuaranteeTests
{
    public static TheoryData<int> Seeds => [11, 12, 13];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Guarantee_2_any_order_with_any_repeats_ends_in_the_same_snapshots_and_hazards(int seed)
    {
        var (settings, now, records) = FittedModels.Trucks(seed, assets: 3, days: 600);
        using var ordered = new TestFleet(settings, now, FittedModels.All);
        ordered.Import(records);

        var random = new Random(seed);
        var disordered = records.Concat(records.Where(_ => random.Next(4) == 0)).ToArray();
        random.Shuffle(disordered);
        using var shuffled = new TestFleet(settings, now, FittedModels.All);
        foreach (var chunk in disordered.Chunk(400))
            _ = random.Next(2) == 0 ? shuffled.Import(chunk) : await shuffled.Post(chunk);
        shuffled.Wait(TimeSpan.FromMinutes(6));

        Assert.Equal(ordered.DescribeSnapshots(), shuffled.DescribeSnapshots());
        AssertSameFigures(ordered.Lives, shuffled.Lives);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Guarantees_2_and_5_live_scoring_equals_one_import_and_no_life_is_due_twice(int seed)
    {
        var (settings, now, records) = FittedModels.Trucks(seed, assets: 4, days: 900);
        using var imported = new TestFleet(settings, now, FittedModels.All);
        imported.Import(records);

        using var live = new TestFleet(settings, now, FittedModels.All);
        foreach (var chunk in records.Chunk(13))
            await live.Post(chunk);
        live.Wait(TimeSpan.FromMinutes(6));
        live.Import(records);

        AssertSameFigures(imported.Lives, live.Lives);
        var due = live.Events.Where(message => message.Type == ReplacementDue.EventType).Select(message => message.Alert).ToList();
        Assert.NotEmpty(due);
        Assert.Distinct(due.Select(alert => (alert.Asset, alert.Component, alert.InstalledAt)));
        Assert.Distinct(due.Select(alert => alert.Id));
        Assert.Equal(OpenDueIds(imported), OpenDueIds(live));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Guarantee_4_the_hazard_at_an_age_is_the_same_whatever_happened_later(int seed)
    {
        var (settings, now, records) = FittedModels.Trucks(seed, assets: 2, days: 700);
        using var whole = new TestFleet(settings, now, FittedModels.All);
        whole.Import(records);
        var history = whole.Store.History(now);
        var lives = history.Assets.SelectMany(asset => LifeHistory.Of(history.Load(asset), settings, now)).ToList();

        // Each cut falls just after a reading, so every clock is known up to it.
        var random = new Random(seed);
        using var truncated = new TestFleet(settings, now, FittedModels.All);
        var compared = 0;
        foreach (var chunk in records.Chunk(random.Next(150, 250)))
        {
            truncated.Import(chunk);
            foreach (var then in truncated.Lives.Where(life => life.Age > 0))
            {
                var life = lives.Single(
                    other => (other.Life.Asset, other.Life.Component, other.Life.InstalledAt) == (then.Asset, then.Component, then.InstalledAt));
                AssertClose(HazardAt(then.Age, life), then.CumulativeHazard);
                compared++;
            }
        }

        Assert.True(compared > 50);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Guarantee_6_loading_history_alerts_only_on_running_lives(int seed)
    {
        var (settings, now, records) = FittedModels.Trucks(seed, assets: 6, days: 900);
        using var fleet = new TestFleet(settings, now, FittedModels.All);

        fleet.Import(records);

        Assert.Contains(records, record => record is WorkOrder { Action: MaintenanceAction.Failure });
        Assert.Equal(
            fleet.Lives.Where(life => life.State is LifeState.Due or LifeState.Upcoming)
                .Select(life => (life.Asset, life.Component, life.InstalledAt)).Order(),
            fleet.Events.Select(message => (message.Alert.Asset, message.Alert.Component, message.Alert.InstalledAt)).Order());
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Guarantee_7_every_record_is_applied_repeated_or_kept_with_its_reason(int seed)
    {
        var (settings, now, records) = FittedModels.Trucks(seed, assets: 2, days: 200);
        var random = new Random(seed);
        var repeats = records.Where(_ => random.Next(5) == 0).ToList();
        var bad = Enumerable.Range(0, 25).Select(
            n => new Reading("T01", now.AddMinutes(-n)) { Signals = new Dictionary<string, double> { ["x"] = double.NaN } });
        object[] all = [.. records, .. repeats, .. bad];
        random.Shuffle(all);
        using var fleet = new TestFleet(settings, now);

        var tallies = await Task.WhenAll(all.Chunk(50).Select(chunk => fleet.Post(chunk)));

        Assert.Equal((records.Count, repeats.Count, 25),
            (tallies.Sum(tally => tally.Accepted), tallies.Sum(tally => tally.Repeated), tallies.Sum(tally => tally.Rejected)));
        Assert.Equal(25, fleet.Rejected.Count(record => record is { Scope: RejectionScope.Record, Record.Length: > 0, Reason.Length: > 0 }));
    }

    [Fact]
    public void A_new_model_rescores_as_if_it_had_always_served()
    {
        var (settings, now, records) = FittedModels.Trucks(seed: 14, assets: 3, days: 500);
        using var always = new TestFleet(settings, now, FittedModels.All);
        always.Import(records);
        using var later = new TestFleet(settings, now);
        later.Import(records);
        Assert.All(later.Lives, life => Assert.Equal((LifeState.Unscored, null), (life.State, life.CumulativeHazard)));

        foreach (var (component, model) in FittedModels.All)
            later.Serve(component, model);
        later.Wait(TimeSpan.Zero);

        AssertSameFigures(always.Lives, later.Lives);
    }

    private static double HazardAt(double age, LifeHistory life)
    {
        LifeScore score = FittedModels.All[life.Life.Component].Begin(life.Life.Attributes, life.Life.EntryAge);
        foreach (var period in life.Periods.TakeWhile(period => period.Age < age))
        {
            score.Advance(period.Age);
            score.Close(period);
        }

        score.Advance(age);
        return score.CumulativeHazard;
    }

    private static IEnumerable<string> OpenDueIds(TestFleet fleet) =>
        fleet.Alerts.Where(alert => alert is { Kind: AlertKind.ReplacementDue, Status: AlertStatus.Open }).Select(alert => alert.Id).Order();

    private static void AssertSameFigures(IReadOnlyList<LifeStatus> expected, IReadOnlyList<LifeStatus> actual)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Count, actual.Count);
        foreach (var life in expected)
        {
            var other = actual.Single(
                candidate => (candidate.Asset, candidate.Component, candidate.InstalledAt) == (life.Asset, life.Component, life.InstalledAt));
            AssertClose(life.Age, other.Age);
            AssertClose(life.CumulativeHazard, other.CumulativeHazard);
            AssertClose(life.HazardRate, other.HazardRate);
        }
    }

    private static void AssertClose(double? expected, double? actual) => Assert.Equal(expected!.Value, actual!.Value, 1e-9 * expected.Value);
}
