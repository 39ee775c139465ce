using System.Numerics.Tensors;

namespace Survival.Models.Neural;

/// <summary>One network in training. It can be paused, so that a search can drop the candidates that start badly.</summary>
internal sealed class NetworkTraining
{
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

    /// <param name="fold">Its lives are kept for validation.</param>
    public NetworkTraining(IReadOnlyList<UsageTrack> lives, int fold, TrainingPlan plan, NetworkSettings settings, int seed)
    {
        UsageTrack[] training = [.. lives.Where(life => life.Fold != fold)], validation = [.. lives.Where(life => life.Fold == fold)];
        var inputs = training[0].Features + 1;
        (Plan, Settings, _lives, _random) = (plan, settings, training, new Random(seed));
        var exposure = training.Sum(life => life.End.Weight * (life.End.From - life.Ages[0])) / plan.Axes.Horizon;
        var failures = training.Sum(life => life.HasFailed ? life.End.Weight : 0);
        _network = EnergyNetwork.Start(inputs, settings.Width, exposure > 0 ? Math.Clamp(failures / exposure, 1e-4, 8) : 1, _random);
        (_average, Best) = (_network.Copy(), _network.Copy());
        _descent = new Descent(_network, settings, plan.BatchSize, seed, plan.Threads);
        (_samples, _validation) = (new Samples(inputs), new Samples(inputs));

        // The same readings for every candidate, so that their losses can be compared.
        var denser = plan.Grid with { Points = plan.GridPoints * ValidationDensity };
        var ages = plan.Resampling == Resampling.Epochwise ? denser.Draw(new Random(0)) : Ages();
        plan.Fill(_validation, validation, ages, new Random(0));
        BestLoss = _validation.MeanLoss(Best);
    }

    public TrainingPlan Plan { get; }

    public NetworkSettings Settings { get; }

    /// <summary>The weights of the epoch with the least validation loss.</summary>
    public EnergyNetwork Best { get; private set; }

    public double BestLoss { get; private set; }

    public int Epochs { get; private set; }

    /// <summary>Trains on until this many epochs are done in all, or the plan's patience runs out.</summary>
    public NetworkTraining RunTo(int epochs)
    {
        while (Epochs < epochs && Epochs - _bestEpoch < Plan.Patience)
        {
            Plan.Cancel.ThrowIfCancellationRequested();
            Plan.Fill(_samples, _lives, Ages(), _random);
            _descent.Epoch(_samples);
            Epochs++;
            TensorPrimitives.Lerp<float>(
                _network.Parameters, _average.Parameters, Math.Min(AverageMemory, 1 - (2f / (Epochs + 1))), _average.Parameters);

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
