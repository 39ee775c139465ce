using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Survival.Contracts;
using Survival.Core;
using Survival.Pipeline.Refitting;
using Survival.Refit;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Tests.Embedded;

/// <summary>Forty pumps with work orders only. Each fails every 90 to 110 days, and the present ones are 0 to 78 days old.</summary>
public sealed class RefitJobTests : IDisposable
{
    private static readonly DateTimeOffset Now = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly TestFleet _fleet = new(WithLeadTime(0), Now);

    public RefitJobTests()
    {
        var random = new Random(1);
        _fleet.Import(Enumerable.Range(0, 40).SelectMany(pump => Enumerable.Range(0, 6).Select(life =>
            new WorkOrder($"P{pump}", "seal", Now.AddDays((-2 * pump) - (100 * life) + (life == 0 ? 0 : random.Next(-5, 6))),
                MaintenanceAction.Failure))));
    }

    public void Dispose() => _fleet.Dispose();

    [Fact]
    public void Guarantee_8_a_refit_that_fails_leaves_the_serving_model_in_place()
    {
        Refit();
        var before = Json.Write(_fleet.Lives);

        _fleet.Store.Database.Write(
            session => session.ExecuteScript("CREATE TRIGGER full_disk BEFORE UPDATE ON serving_models BEGIN SELECT RAISE(ABORT, 'disk full'); END"));
        Assert.Contains("disk full", Refit().Failure!.Message);
        Assert.ThrowsAny<OperationCanceledException>(
            () => new RefitJob(_fleet.Store).Run(null, new RefitOptions(), Now, null, new CancellationToken(canceled: true)));

        Assert.Equal([(1, true)], Versions());
        Assert.Equal(before, Json.Write(_fleet.Lives));
    }

    [Fact]
    public void Guarantee_8_a_refit_with_too_few_failures_leaves_the_serving_model_in_place()
    {
        Refit();

        var outcome =
            new RefitJob(_fleet.Store).Run(null, new RefitOptions(), Now.AddDays(-560), null, TestContext.Current.CancellationToken).Single();

        Assert.Null(outcome.Version);
        Assert.NotEmpty(outcome.Refit!.Reason!);
        Assert.Equal([(1, true)], Versions());
    }

    [Fact]
    public void A_model_that_would_make_over_a_fifth_newly_due_waits_to_be_promoted_and_can_be_rolled_back()
    {
        Refit();
        _fleet.Store.StoreFleet(WithLeadTime(50));

        Assert.Contains("over a fifth", Refit().Version!.HeldBecause);
        Assert.Equal([(2, false), (1, true)], Versions());
        Assert.InRange(_fleet.Lives.Count(life => life.State == LifeState.Due), 0, 1);

        _fleet.Store.Promote(2);
        _fleet.Wait(TimeSpan.Zero);
        Assert.InRange(_fleet.Lives.Count(life => life.State == LifeState.Due), 9, 40);

        _fleet.Store.Promote(1);
        _fleet.Wait(TimeSpan.Zero);
        Assert.All(_fleet.Lives, life => Assert.Equal(1, life.ModelVersion));
    }

    [Fact]
    public void The_first_model_never_waits()
    {
        _fleet.Store.StoreFleet(WithLeadTime(50));

        Assert.True(Refit().Version!.Serving);
        Assert.InRange(_fleet.Lives.Count(life => life.State == LifeState.Due), 9, 40);
    }

    [Fact]
    public void Only_one_refit_runs_at_a_time()
    {
        using (_fleet.Store.Database.TryLock("refit"))
            Assert.Throws<RefitRunningException>(Refit);

        Assert.NotNull(Refit().Version);
    }

    [Fact]
    public async Task The_service_refits_at_two_in_the_night()
    {
        await using var services = new ServiceCollection().AddLogging().AddSingleton(_fleet.Store).AddNightlyRefit(new ConfigurationBuilder().Build())
            .BuildServiceProvider();
        var nightly = services.GetRequiredService<IHostedService>();
        await nightly.StartAsync(TestContext.Current.CancellationToken);

        _fleet.Clock.Advance(TimeSpan.FromHours(2));

        await Eventually.True(() => Versions().Count == 1, "the nightly refit");
        await nightly.StopAsync(TestContext.Current.CancellationToken);
        Assert.Equal([(1, true)], Versions());
    }

    private static FleetSettings WithLeadTime(double days) =>
        new() { Components = new Dictionary<string, ComponentSettings> { ["seal"] = new() { Costs = new Costs(1, 10), LeadTime = days } } };

    private RefitOutcome Refit()
    {
        var outcome = new RefitJob(_fleet.Store).Run(null, new RefitOptions(), Now, null, TestContext.Current.CancellationToken).Single();
        _fleet.Pipeline.CatchUp(Now);
        return outcome;
    }

    private List<(int Version, bool Serving)> Versions() =>
        _fleet.Store.Database.Read(session => session.ModelVersions()).ConvertAll(model => (model.Version, model.Serving));
}
