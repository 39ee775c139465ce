using System.Text.Json;
using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Models.Age;
using Survival.Models.Lives;
using Survival.Models.Training;
using Survival.Refit.Tests.Fleets;

namespace Survival.Refit.Tests.Learners;

/// <summary>What every fit of the support-vector and neural models must give, however poor the data.</summary>
public sealed class AwkwardFleetTests
{
    private static readonly string[] Learners = ["svc-cox", "svr", "neural"];

    private static readonly Dictionary<string, Shape> Shapes = new()
    {
        ["ordinary"] = new(),
        ["six failures"] = new() { Lives = 6 },
        ["heavy censoring"] = new() { Lives = 300, SeenUntil = 26 },
        ["late entry"] = new() { SeenFrom = 20 },
        ["two periods a life"] = new() { DaysBetweenReadings = 25 },
        ["constant gauge"] = new() { Gauge = (_, _) => 7 },
        ["no gauge"] = new() { Gauge = null },
        ["wild values"] = new() { Gauge = (left, random) => random.Next(20) == 0 ? 1e30 : left },
        ["huge clock"] = new() { HoursADay = 1e9 },
    };

    public static MatrixTheoryData<string, string> Cases => new(Learners, Shapes.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_fit_expects_the_failures_that_it_saw_and_scores_the_same_once_stored(string learner, string shape)
    {
        var (kind, set) = (ModelKinds.Find(learner)!, SetOf(Shapes[shape]));
        if (learner != "neural" && shape is "constant gauge" or "no gauge" && set.Strongest.Count == 0)
        {
            Assert.Contains("needs a gauge", Assert.Throws<NotEstimableException>(() => Fit(kind, set)).Message, StringComparison.Ordinal);
            return;
        }

        var model = Fit(kind, set);
        var stored = kind.Read(JsonSerializer.SerializeToElement(model.Data, Json.Options));

        var expected = set.Rows.Rows.Select((row, i) => row.Weight * row.Exposure * Math.Exp(model.LogRate(set.Rows[i]))).Sum();
        Assert.InRange(expected / set.Failures, 1 / 3.0, 3);
        for (var row = 0; row < set.Rows.Count; row += 7)
        {
            Assert.Equal(model.LogRate(set.Rows[row]), stored.LogRate(set.Rows[row]));
            Assert.All(stored.Curve(set.Rows[row])?.Times ?? [], time => Assert.True(double.IsFinite(time) && time > 0));
        }
    }

    [Theory]
    [InlineData("svc-cox")]
    [InlineData("svr")]
    [InlineData("neural")]
    public void A_seed_always_gives_the_same_model(string learner)
    {
        var (kind, set) = (ModelKinds.Find(learner)!, SetOf(new Shape { Lives = 20 }));

        Assert.Equal(Json.Write(Fit(kind, set).Data), Json.Write(Fit(kind, set).Data));
    }

    // Any pricing will do that depends on the paths: this one prefers a high rate at the end of a life.
    private static IHazardModel Fit(ModelKind kind, TrainingSet set) => kind.Fit(
        set, new FitOptions(
            new ComponentSettings { Costs = new(1, 10) }, paths => Math.Exp(-paths.Average(path => path.LogRates[^1] - path.LogRates.Average()))));

    private static TrainingSet SetOf(Shape shape)
    {
        var (random, start) = (new Random(1), new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero));
        var fleet = new RecordedFleet(new FleetSettings
        {
            Signals = new Dictionary<string, SignalSettings> { ["hours"] = new() { Kind = SignalKind.Counter } },
            Components = new Dictionary<string, ComponentSettings> { ["pump"] = new() { Clock = "hours", Costs = new(1, 10) } },
        });
        for (var index = 0; index < shape.Lives; index++)
        {
            var (asset, failure) = ($"unit-{index}", 24.5 + random.Next(40));
            for (var day = shape.SeenFrom; day < Math.Min(failure, shape.SeenUntil); day += shape.DaysBetweenReadings)
            {
                var signals = new Dictionary<string, double> { ["hours"] = day * shape.HoursADay };
                if (shape.Gauge is { } gauge)
                    signals["heat"] = gauge(failure - day, random);
                fleet.Add(new Reading(asset, start.AddDays(day)) { Signals = signals });
            }

            foreach (var action in failure < shape.SeenUntil ? new[] { MaintenanceAction.Failure, MaintenanceAction.Removed } : [])
                fleet.Add(new WorkOrder(asset, "pump", start.AddDays(failure), action) { Meter = failure * shape.HoursADay });
        }

        var history = fleet.History;
        var lives = history.Assets.SelectMany(asset => LifeHistory.Of(history.Load(asset), history.Settings, history.Now))
            .Where(life => life.Life.HasExposure).Select(life => new TrainingLife(life, history.Settings)).ToList();
        return new TrainingSet(lives, history.Settings, "pump", AgeCurve.Fit(lives), seed: 1);
    }

    private sealed record Shape
    {
        public int Lives { get; init; } = 40;

        public int SeenFrom { get; init; }

        public int SeenUntil { get; init; } = int.MaxValue;

        public int DaysBetweenReadings { get; init; } = 1;

        public double HoursADay { get; init; } = 10;

        /// <summary>Its value, given the days left.</summary>
        public Func<double, Random, double>? Gauge { get; init; } = (left, random) => (5 * Math.Exp(-left / 8)) + random.NextDouble();
    }
}
