using Survival.Models.Training;

namespace Survival.Models.Neural;

/// <summary>The work that a fit may do. It is counted in samples and epochs, never in seconds, so that a seed always gives the same model.</summary>
internal static class NeuralPlan
{
    // The share of an epoch's samples that is spent on the last stretch before failures.
    private const double NearShare = 0.35;
    private const double MostThinning = 50;
    private const double Decay = 0.5;

    public static int Epochs(FitOptions options) => options.IsNamed ? 120 : 60;

    public static TrainingPlan For(TrainingSet set, int totals, FitOptions options)
    {
        var youngest = set.Lives.Min(life => life.Ages[0]);
        var oldest = Math.Max(set.LongestAge, youngest + set.Map.UsualGain);
        var (near, samples) = (2 * set.Near.Horizon, Math.Clamp(10 * set.Failures, 2000, 4000));
        var exposure = set.Lives.Sum(life => Math.Max(0, Math.Min(life.EndAge, oldest) - life.Ages[0]));
        var nearExposure = set.Lives.Sum(life => life.Failed ? Math.Min(near, life.EndAge - life.Ages[0]) : 0);
        var thinning = Math.Clamp(NearShare / (1 - NearShare) * (exposure - nearExposure) / nearExposure, 1, MostThinning);
        var step = (nearExposure + (Math.Max(0, exposure - nearExposure) / thinning)) / samples;
        return new TrainingPlan(
            new NetworkAxes(youngest, oldest, Horizon: oldest), (int)Math.Clamp((oldest - youngest) / step, 4 * thinning, 2000), totals)
        {
            MostSamples = samples,
            Thinning = (float)thinning,
            Near = near,
            Patience = options.IsNamed ? 40 : 30,
            Threads = Environment.ProcessorCount,
            Cancel = options.Cancel,
        };
    }

    public static List<(TrainingPlan Plan, NetworkSettings Settings)> Candidates(TrainingPlan plan, FitOptions options)
    {
        if (!options.IsNamed)
            return [(plan, new(0.005, 32, 0.25)), (plan, new(0.005, 32, 0.1, Decay)), (plan, new(0.012, 32, 0.25, Decay))];
        return
        [
            .. from width in (int[])[32, 64]
               from dropout in (double[])[0.25, 0.1, 0.5]
               from rate in (double[])[0.005, 0.012]
               select (plan, new NetworkSettings(rate, width, dropout, rate > 0.01 ? Decay : 0)),
            (plan with { Axes = plan.Axes with { Target = LifeTarget.Total } }, new NetworkSettings(0.005, 32, 0.25)),
            (plan, new NetworkSettings(0.003, 128, 0.25, Decay)),
        ];
    }
}
