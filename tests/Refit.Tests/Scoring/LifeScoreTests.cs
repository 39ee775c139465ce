using Survival.Core;
using Survival.Core.Binary;
using Survival.Models;
using Survival.Models.Lives;
using Survival.Models.Training;
using Survival.Refit.Tests.Fleets;
using Survival.Simulator;

namespace Survival.Refit.Tests.Scoring;

public class LifeScoreTests
{
    private static readonly FleetHistory History = Trucks.History(new SimulationOptions { Assets = 12 }, 1200);

    private static readonly Dictionary<string, Lazy<ComponentModel>> Models = new[] { "age", "cox", "boosted" }.ToDictionary(
        name => name, name => new Lazy<ComponentModel>(() => Trucks.Refit(History, HaulTruck.Engine, new RefitOptions { Model = name }).Model!));

    private static readonly LifeHistory[] Lives =
    [
        .. History.Assets.SelectMany(asset => LifeHistory.Of(History.Load(asset), History.Settings, History.Now))
            .Where(life => life.Life.Component == HaulTruck.Engine && life.Periods.Count > 10),
    ];

    [Theory]
    [InlineData("cox")]
    [InlineData("boosted")]
    public void Live_scoring_follows_the_path_that_the_backtest_replays(string name) => Seeded.Cases(5, random =>
    {
        var (model, life) = (Models[name].Value, Lives[random.Next(Lives.Length)]);
        var path = LifePath.Of(new TrainingLife(life, History.Settings), model.Telemetry!.Features, model.Telemetry.Hazard, model.Population);
        var score = model.Begin(life.Life.Attributes, life.Life.EntryAge);
        foreach (var (i, period) in life.Periods.Take(path.LogRates.Length).Index())
        {
            score.Advance(period.Age);
            score.Close(period);
            Assert.Equal(Math.Exp(path.LogRates[i]), score.HazardRate);
            Assert.Equal(path.Hazards[i], score.CumulativeHazard, (1e-6 * score.CumulativeHazard) + 1e-30);
        }
    });

    [Theory]
    [InlineData("age")]
    [InlineData("cox")]
    [InlineData("boosted")]
    public void A_stored_model_and_a_stored_life_go_on_bit_for_bit(string name) => Seeded.Cases(5, random =>
    {
        var (model, life) = (Models[name].Value, Lives[random.Next(Lives.Length)]);
        var (whole, first) = (model.Begin(life.Life.Attributes, life.Life.EntryAge), model.Begin(life.Life.Attributes, life.Life.EntryAge));
        var cut = random.Next(life.Periods.Count);
        life.Replay(whole);
        foreach (var period in life.Periods.Take(cut))
        {
            first.Advance(period.Age);
            first.Close(period);
        }

        var reader = new ByteReader(Bytes(first));
        var resumed = ComponentModel.FromJson(model.ToJson()).Restore(ref reader, life.Life.Attributes);
        (life with { Periods = [.. life.Periods.Skip(cut)] }).Replay(resumed);
        Assert.Equal(Bytes(whole), Bytes(resumed));
        Assert.Equal(whole.RemainingLife(), resumed.RemainingLife());
        Assert.Equal(whole.Reasons(History.Settings), resumed.Reasons(History.Settings));
        Assert.InRange(Bytes(whole).Length, 1, 2048);
        Assert.True(whole.RemainingLife() is { P10: >= 0 } left && left.P10 <= left.P50 && left.P50 <= left.P90);
    });

    [Fact]
    public void A_late_entrant_starts_with_the_populations_hazard()
    {
        var model = Models["boosted"].Value;
        Assert.Equal(model.Population.Distribution.CumulativeHazard(5000), model.Begin(new Dictionary<string, string>(), 5000).CumulativeHazard);
    }

    [Theory]
    [InlineData("""{"format":2}""", "Upgrade")]
    [InlineData("{", "damaged")]
    [InlineData("[]", "damaged")]
    public void A_model_that_cannot_be_read_says_why(string json, string word) =>
        Assert.Contains(word, Assert.Throws<InvalidDataException>(() => ComponentModel.FromJson(json)).Message, StringComparison.Ordinal);

    private static byte[] Bytes(LifeScore score)
    {
        var writer = new ByteWriter();
        score.Write(writer);
        return writer.ToArray();
    }
}
