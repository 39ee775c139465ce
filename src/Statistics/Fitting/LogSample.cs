using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Survival.Statistics.Fitting;

/// <summary>Lives sorted by their kind of likelihood term, as logs of age over a typical age, so that the unit of time cannot affect a fit.</summary>
internal sealed record LogSample
{
    public required double[] Failures { get; init; }

    public required double[] Survivors { get; init; }

    public required double[] Entries { get; init; }

    /// <summary>The starts of the intervals; −∞ for left censoring.</summary>
    public required double[] After { get; init; }

    public required double[] By { get; init; }

    /// <summary>The log of the typical age: the exposure per failure, which is the exponential's mean.</summary>
    public double LogUnit { get; init; }

    public double LongestAge { get; init; }

    /// <summary>Failures at age 0, which have no density and count as before the first positive age.</summary>
    public int FailuresAtZero { get; init; }

    /// <summary>Whether one age agrees with every life, so that the likelihood grows for ever as the spread shrinks.</summary>
    public bool FitsOneAge { get; init; }

    public int Events => Failures.Length + By.Length;

    public static LogSample Of(ReadOnlySpan<Lifetime> lives)
    {
        List<double> failures = new(lives.Length), survivors = new(lives.Length), entries = [], after = [], by = [];
        double exposure = 0, longest = 0, lastWorking = 0, firstFailed = double.PositiveInfinity, firstPositive = double.PositiveInfinity;
        var atZero = 0;
        foreach (ref readonly var life in lives)
        {
            if (!life.WasAtRisk)
                continue;

            var end = life.HasFailed ? life.Until : life.Time;
            if (end == 0)
            {
                atZero += life.HasFailed ? 1 : 0;
                continue;
            }

            exposure += (life.Exit - life.Entry) / lives.Length;
            longest = Math.Max(longest, end);
            lastWorking = Math.Max(lastWorking, life.Time);
            firstFailed = Math.Min(firstFailed, life.Until);
            firstPositive = Math.Min(firstPositive, life.Time > 0 ? life.Time : end);
            (life.IsInterval ? after : life.HasFailed ? failures : survivors).Add(life.Time);
            if (life.IsInterval)
                by.Add(life.Until);
            if (life.Entry > 0)
                entries.Add(life.Entry);
        }

        after.AddRange(Enumerable.Repeat(0.0, atZero));
        by.AddRange(Enumerable.Repeat(firstPositive, atZero));
        var logUnit = Math.Log(exposure) + Math.Log((double)lives.Length / Math.Max(1, failures.Count + by.Count));
        return new LogSample
        {
            Failures = Logs(failures, logUnit),
            Survivors = Logs(survivors, logUnit),
            Entries = Logs(entries, logUnit),
            After = Logs(after, logUnit),
            By = Logs(by, logUnit),
            LogUnit = logUnit,
            LongestAge = longest,
            FailuresAtZero = atZero,
            FitsOneAge = lastWorking <= (atZero > 0 ? firstPositive : firstFailed),
        };
    }

    private static double[] Logs(List<double> ages, double logUnit)
    {
        var logs = new double[ages.Count];
        TensorPrimitives.Log(CollectionsMarshal.AsSpan(ages), logs);
        TensorPrimitives.Subtract(logs, logUnit, logs);
        return logs;
    }
}
