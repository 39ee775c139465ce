using System.Numerics.Tensors;

namespace Survival.Models.Neural;

/// <summary>One network in training. It can be paused, so that a search can drop the candidates that start badly.</summary>
internal sealed class NetworkTraining
{
    private const double ValidationShare = 0.15;

    // What is validated and kept is a running average of the weights, which is free of the last few steps' noise.
    private const float AverageMemory = 0.8f;

    // Validation reads each life at more ages than an epoch does, because its grid never changes.
    private const int ValidationDensity = 2;

    private readonly UsageTrack[] _lives;
    private readonly Random _random;
    private readonly EnergyNetwork _network, _average;
    private readonly Descent _descent;
    private readonly Samples _samples, _validation;
    private int _bestEpoch;

    public NetworkTraining(UsageTrack[] training, UsageTrack[] validation, TrainingPlan plan, NetworkSettings settings, int seed)
    {
        var inputs = training[0].Features + 1;
        (Plan, Settings, _lives, _random) = (plan, settings, [.. training], new Random(seed));
        var exposure = training.Sum(life => life.End.From - life.Ages[0]) / plan.Horizon;
        _network = EnergyNetwork.Start(inputs, settings.Width, Math.Clamp(training.Count(life => life.HasFailed) / exposure, 1e-4, 8), _random);
        (_average, Best) = (_network.Copy(), _network.Copy());
        _descent = new Descent(_network, settings, plan.BatchSize, seed, plan.Threads);
        (_samples, _validation) = (new Samples(inputs), new Samples(inputs));

        // The same readings for every candidate, so that their losses can be compared.
        var ages = plan.Resampling == Resampling.Epochwise ? (plan.Grid with { Points = plan.Grid.Points * ValidationDensity }).Draw(new Random(0)) : Ages();
        plan.Fill(_validation, [.. validation], ages, new Random(0));
        BestLoss = _validation.MeanLoss(Best);
    }

    public TrainingPlan Plan { get; }

    public NetworkSettings Settings { get; }

    /// <summary>The weights of the epoch with the least validation loss.</summary>
    public EnergyNetwork Best { get; private set; }

    public double BestLoss { get; private set; }

    public int Epochs { get; private set; }

    /// <summary>Sets aside whole assets for validation, with their share of the failures. A lone asset is split by life.</summary>
    public static (UsageTrack[] Training, UsageTrack[] Validation) Split(IReadOnlyList<UsageTrack> lives, int seed)
    {
        var groups = lives.GroupBy(life => life.Asset).Select(group => group.ToArray()).ToArray();
        if (groups.Length == 1)
            groups = [.. lives.Select(life => new[] { life })];
        if (groups.Length == 1)
            return (groups[0], groups[0]);
        new Random(seed).Shuffle(groups);
        var held = groups.OrderByDescending(group => group.Any(life => life.HasFailed))
            .Select((group, index) => (Group: group, IsHeld: Math.Ceiling((index + 1) * ValidationShare) > Math.Ceiling(index * ValidationShare)))
            .ToLookup(entry => entry.IsHeld, entry => entry.Group);
        return ([.. held[false].SelectMany(group => group)], [.. held[true].SelectMany(group => group)]);
    }

    /// <summary>Trains on until this many epochs are done in all, or the plan's patience runs out.</summary>
    public NetworkTraining RunTo(int epochs)
    {
        while (Epochs < epochs && Epochs - _bestEpoch < Plan.Patience)
        {
            Plan.Fill(_samples, _lives, Ages(), _random);
            _descent.Epoch(_samples);
            Epochs++;
            TensorPrimitives.Lerp<float>(_network.Parameters, _average.Parameters, Math.Min(AverageMemory, 1 - (2f / (Epochs + 1))), _average.Parameters);

            // A run that diverges has a loss of NaN, which is never the least.
            if (_validation.MeanLoss(_average) is var loss && loss <= BestLoss)
                (Best, BestLoss, _bestEpoch) = (_average.Copy(), loss, Epochs);
        }

        return this;
    }

    private double[]? Ages() => Plan.Resampling switch
    {
        Resampling.Epochwise => Plan.Grid.Draw(_random),
        Resampling.Fixed => Plan.Grid.Fixed(),
        _ => null,
    };
}
