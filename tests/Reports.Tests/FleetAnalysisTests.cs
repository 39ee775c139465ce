using Survival.Contracts;
using Survival.Core;
using Survival.Reports.Population;
using Survival.Statistics;
using static Survival.Contracts.MaintenanceAction;

namespace Survival.Reports.Tests;

public class FleetAnalysisTests
{
    private static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly ComponentSettings Calendar = new() { Costs = new Costs(1, 5) };

    private static readonly AssetHistory[] Pumps =
    [
        Asset("a", "north", inService: true, ("pump", 100, Failure), ("pump", 130, Inspected), ("pump", 160, FoundFailed), ("pump", 200, Planned)),
        Asset("b", "north", inService: true),
        Asset("c", "south", inService: false, ("pump", 50, Failure), ("pump", 120, Removed), ("belt", 10, Install), ("belt", 300, Failure)),
    ];

    [Fact]
    public void Work_orders_alone_become_lives_and_every_life_is_counted()
    {
        var pump = Analyze(Pumps, new AnalysisOptions { Component = "pump" }).Groups.Single();

        Assert.Equal(
            "7 lives from 6 work orders. Used: 1 failed, 1 found failed, 1 replaced as planned, 1 removed, 2 still running. Set aside: "
                + "1 of unknown age.",
            pump.Records!.ToString());
        Lifetime[] expected =
            [Lifetime.Failed(100), Lifetime.FailedBetween(30, 60), Lifetime.Censored(40), Lifetime.Censored(100), Lifetime.Censored(300),
                Lifetime.Censored(70)];
        Assert.Equal(ParametricFit.Fit(expected, Family.Weibull).LogLikelihood, pump.Fits["weibull"].LogLikelihood, 1e-9);
    }

    [Fact]
    public void First_life_keeps_one_life_for_each_position()
    {
        var pump = Analyze(Pumps, new AnalysisOptions { Component = "pump", FirstLifeOnly = true }).Groups.Single();
        Assert.Equal((2, 1, 4), (pump.N, pump.Events, pump.Records!.LaterLives));
    }

    [Fact]
    public void A_component_that_the_fleet_file_lacks_ages_by_the_calendar_on_every_asset()
    {
        var analysis = Analyze(Pumps, new AnalysisOptions());
        var belt = analysis.Groups[0];

        Assert.Equal(("belt", "calendar", 3, 1, 1), (belt.Name, belt.Clock, belt.N, belt.Events, belt.Records!.NoExposure));
        Assert.Contains(analysis.Warnings, warning => warning.Contains("fleet file lacks") && warning.Contains("belt"));
    }

    [Fact]
    public void Groups_on_different_clocks_are_not_compared()
    {
        var analysis = Analyze(Pumps, new AnalysisOptions(), Calendar with { Clock = "hours" });

        Assert.Null(analysis.LogRank);
        Assert.All(analysis.Groups, group => Assert.Null(group.Risk));
    }

    [Fact]
    public void Work_orders_outside_appliesTo_are_counted()
    {
        var northOnly = Calendar with { AppliesTo = new Dictionary<string, IReadOnlyList<string>> { ["site"] = ["north"] } };
        Assert.Equal(2, Analyze(Pumps, new AnalysisOptions { Component = "pump" }, northOnly).Groups[0].Records!.WorkOrdersNotApplicable);
    }

    [Fact]
    public void Attributes_split_groups_and_serve_as_covariates()
    {
        Assert.Equal(["pump: north", "pump: south"],
            Analyze(Pumps, new AnalysisOptions { Component = "pump", GroupBy = "site" }).Groups.Select(group => group.Name));
        Assert.Equal(6, Analyze(Pumps, new AnalysisOptions { Component = "pump", Covariates = ["site"] }).Cox!.N);
        Assert.Contains("site", Assert.Throws<InputException>(() => Analyze(Pumps, new AnalysisOptions { GroupBy = "depot" })).Message);
    }

    private static Analysis Analyze(AssetHistory[] assets, AnalysisOptions options, ComponentSettings? pump = null)
    {
        var settings = new FleetSettings { Components = new Dictionary<string, ComponentSettings> { ["pump"] = pump ?? Calendar } };
        return FleetAnalysis.Of(new FleetHistory(settings, Start.AddDays(300), [.. assets.Select(asset => asset.Asset)], name =>
            assets.Single(asset => asset.Asset == name)), options);
    }

    private static AssetHistory Asset(
        string name, string site, bool inService, params (string Component, int Day, MaintenanceAction Action)[] orders) => new(
        new AssetRecord(name) { InService = inService ? Start : null, Attributes = new Dictionary<string, string> { ["site"] = site } },
        [.. orders.Select(order => new WorkOrder(name, order.Component, Start.AddDays(order.Day), order.Action))],
        []);
}
