using System.Runtime.InteropServices;

namespace Survival.Models.Neural;

/// <summary>Which time the network's distribution is over.</summary>
internal enum LifeTarget
{
    Remaining,

    /// <summary>The age at failure, given that the life has reached its present age.</summary>
    Total,
}

internal enum Resampling
{
    /// <summary>A new grid for each epoch.</summary>
    Epochwise,

    Fixed,

    /// <summary>Each snapshot is a sample. Biased wherever assets report at different rates; it is here to be compared with.</summary>
    None,
}

/// <summary>How lives become samples, and for how long a network learns from them.</summary>
/// <param name="Horizon">In clock units. Later failures fall in the tail term.</param>
/// <param name="Totals">How many of the leading features are usage totals.</param>
internal sealed record TrainingPlan(AgeGrid Grid, double Horizon, int Totals)
{
    public LifeTarget Target { get; init; }

    public Resampling Resampling { get; init; }

    /// <summary>An epoch takes lives at random until it has this many samples.</summary>
    public int MostSamples { get; init; } = int.MaxValue;

    /// <summary>Training stops after this many epochs without a better validation loss.</summary>
    public int Patience { get; init; } = int.MaxValue;

    public int BatchSize { get; init; } = 2 * Descent.ShardSize;

    public int Threads { get; init; } = 1;

    /// <summary>The age as the network's last input, −1.5 to 2.5 over the grid. The root spreads out the young ages, which most samples have.</summary>
    public float AgeInput(double age) =>
        (float)Math.Min((4 * (Math.Sqrt(age) - Math.Sqrt(Grid.Youngest)) / (Math.Sqrt(Grid.Oldest) - Math.Sqrt(Grid.Youngest))) - 1.5, 4);

    /// <summary>Reads the lives at the ages given, or at their own snapshots, in random order.</summary>
    public void Fill(Samples samples, UsageTrack[] lives, double[]? ages, Random random)
    {
        var readings = new List<(UsageTrack Life, double Age)>();
        for (var taken = 0; taken < lives.Length && readings.Count < MostSamples; taken++)
        {
            var drawn = random.Next(taken, lives.Length);
            (lives[taken], lives[drawn]) = (lives[drawn], lives[taken]);
            foreach (var age in ages ?? lives[taken].Ages)
            {
                if (lives[taken].Covers(age) && age >= Grid.Youngest && age <= Grid.Oldest)
                    readings.Add((lives[taken], age));
            }
        }

        random.Shuffle(CollectionsMarshal.AsSpan(readings));
        samples.Clear();
        foreach (var (life, age) in readings)
        {
            var origin = Target == LifeTarget.Remaining ? age : 0;
            var (from, to) = ((life.End.From - origin) / Horizon, (life.End.To - origin) / Horizon);
            var inputs = samples.Add(new Outcome(from, to, (age - origin) / Horizon, life.End.Weight));
            life.Read(age, Totals, inputs);
            inputs[^1] = AgeInput(age);
        }
    }
}
