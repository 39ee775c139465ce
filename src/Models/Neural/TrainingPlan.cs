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

/// <summary>What a network's last input and its time axis mean. It is stored with the weights.</summary>
/// <param name="Horizon">In clock units. Later failures fall in the tail term.</param>
internal sealed record NetworkAxes(double YoungestAge, double OldestAge, double Horizon, LifeTarget Target = LifeTarget.Remaining)
{
    /// <summary>The age as an input, −1.5 to 2.5 over the training ages. The root spreads out the young ages, which most samples have.</summary>
    public float AgeInput(double age) =>
        (float)Math.Min((4 * (Math.Sqrt(age) - Math.Sqrt(YoungestAge)) / (Math.Sqrt(OldestAge) - Math.Sqrt(YoungestAge))) - 1.5, 4);

    /// <summary>Where a life of this age stands on the time axis.</summary>
    public double Present(double age) => Target == LifeTarget.Total ? age : 0;
}

/// <summary>How lives become samples, and for how long a network learns from them.</summary>
/// <param name="GridPoints">The ages at which an epoch reads each life.</param>
/// <param name="Totals">How many of the leading features are usage totals.</param>
internal sealed record TrainingPlan(NetworkAxes Axes, int GridPoints, int Totals)
{
    public Resampling Resampling { get; init; }

    /// <summary>An epoch takes lives at random until it has this many samples.</summary>
    public int MostSamples { get; init; } = int.MaxValue;

    /// <summary>
    /// Of the readings further than <see cref="Near"/> from a failure, one in this many is kept, with that many times the weight. The
    /// loss is the same on average, and where failures are rare it takes far fewer samples to see them all.
    /// </summary>
    public float Thinning { get; init; } = 1;

    /// <summary>The clock units ahead that decide on replacement, and on which the loss is focused; 0 for the plain likelihood.</summary>
    public double Near { get; init; }

    /// <summary>Training stops after this many epochs without a better validation loss.</summary>
    public int Patience { get; init; } = int.MaxValue;

    public int BatchSize { get; init; } = 2 * Descent.ShardSize;

    public int Threads { get; init; } = 1;

    public CancellationToken Cancel { get; init; }

    public AgeGrid Grid => new(Axes.YoungestAge, Axes.OldestAge, GridPoints);

    /// <summary>Reads the lives at the ages given, or at their own snapshots, in random order. It shuffles <paramref name="lives"/>.</summary>
    public void Fill(Samples samples, UsageTrack[] lives, double[]? ages, Random random)
    {
        var readings = new List<(UsageTrack Life, double Age, float Weight)>();
        for (var taken = 0; taken < lives.Length && readings.Count < MostSamples; taken++)
        {
            var drawn = random.Next(taken, lives.Length);
            (lives[taken], lives[drawn]) = (lives[drawn], lives[taken]);
            var (life, credit) = (lives[taken], Thinning * random.NextSingle());
            foreach (var age in ages ?? life.Ages)
            {
                if (!life.Covers(age) || age < Axes.YoungestAge || age > Axes.OldestAge)
                    continue;
                var weight = life.End.To - age <= Near ? 1 : Thinning;
                if (weight > 1 && ++credit < Thinning)
                    continue;
                credit -= weight > 1 ? Thinning : 0;
                readings.Add((life, age, weight * life.End.Weight));
            }
        }

        random.Shuffle(CollectionsMarshal.AsSpan(readings));
        samples.Clear();
        foreach (var (life, age, weight) in readings)
        {
            var (origin, horizon) = (age - Axes.Present(age), Axes.Horizon);
            var (from, to) = ((life.End.From - origin) / horizon, (life.End.To - origin) / horizon);
            var inputs = samples.Add(new Outcome(from, to, (age - origin) / horizon, weight, (float)(Near / horizon)));
            life.Read(age, Totals, inputs);
            inputs[^1] = Axes.AgeInput(age);
        }
    }
}
