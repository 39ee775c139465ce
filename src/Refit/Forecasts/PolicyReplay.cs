using Survival.Contracts;
using Survival.Models;
using Survival.Models.Lives;

namespace Survival.Refit.Forecasts;

/// <summary>The model's guess, at some age, of the clock units until a part is replaced, and how long that then took.</summary>
/// <param name="Replaced">False where the record ends first.</param>
internal readonly record struct Sighting(double Guess, double Taken, bool Replaced);

/// <summary>One life scored from its start, with what the policy would have done to it.</summary>
internal sealed class PolicyReplay
{
    private const int SightingsInAUsualLife = 50;

    public PolicyReplay(LifeHistory history, ComponentModel model, ComponentSettings component, bool takesSightings)
    {
        var life = history.Life;
        Score = model.Begin(life.Attributes, life.EntryAge);

        // Sightings are evenly spaced in age, so that assets that report often do not outvote the rest.
        var step = model.Population.AgeAt(Math.Log(2)) / SightingsInAUsualLife;
        List<(double Age, double Guess)> guesses = [];
        foreach (var period in model.Telemetry is null ? [] : history.Periods)
        {
            Score.Advance(period.Age);
            Score.Close(period);
            NoteDue(period.Age);
            if (DueAge is not null)
                break;
            if (takesSightings && (guesses.Count == 0 || Math.Floor(period.Age / step) > Math.Floor(guesses[^1].Age / step)))
                guesses.Add((period.Age, Guess(Score, model, component)));
        }

        Score.Advance(life.Age);
        NoteDue(life.Age);

        // Once a life is due its replacement is certain, even if the record ends within the lead time.
        var planned = DueAge + component.LeadTime;
        var end = life.HasFailed ? Math.Min(life.Age, planned ?? life.Age) : planned ?? life.Age;
        Sightings = [.. guesses.Where(guess => guess.Age < end)
            .Select(guess => new Sighting(guess.Guess, end - guess.Age, life.HasFailed || planned is not null))];

        void NoteDue(double age) => DueAge ??= age >= component.MaxAge ? component.MaxAge : Score.Due is null ? null : AlertAge(age);

        // Without telemetry no period closes, and the alert came at the policy's own age.
        double AlertAge(double seen) => model.Telemetry is null ? Math.Min(seen, model.Policy.DueAge ?? seen) : seen;
    }

    /// <summary>It stops following the signals once the life is due.</summary>
    public LifeScore Score { get; }

    public double? DueAge { get; private set; }

    public Sighting[] Sightings { get; }

    /// <summary>The soonest of the median failure, the expected trigger and the age limit. It need only rank lives well.</summary>
    public static double Guess(LifeScore score, ComponentModel model, ComponentSettings component)
    {
        var usual = model.Population.AgeAt(Math.Log(2));
        double?[] waits =
            [score.RemainingQuantile(0.5), score.UntilDue() + component.LeadTime, component.MaxAge + component.LeadTime - score.Age, 20 * usual];
        return Math.Max(0, waits.Min()!.Value) + (model.Telemetry?.Features.UsualGain ?? 0) + (1e-6 * usual);
    }
}
