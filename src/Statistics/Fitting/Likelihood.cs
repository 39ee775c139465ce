using System.Runtime.CompilerServices;
using Survival.Statistics.Families;
using Survival.Statistics.Numerics;

namespace Survival.Statistics.Fitting;

/// <summary>The log-likelihood of log-ages, as a function of (μ), (μ, log σ) or (μ, log σ, Q).</summary>
internal static class Likelihood
{
    public static Surface At(LogSample sample, Family family, double[] point)
    {
        if (family == Family.GeneralizedGamma)
            return WithQ(sample, point);

        var (mu, logSigma) = (point[0], point.ElementAtOrDefault(1));
        var sum = family switch
        {
            Family.LogLogistic => Sum(sample, default(LogisticForm), mu, logSigma),
            Family.LogNormal => Sum(sample, default(NormalForm), mu, logSigma),
            _ => Sum(sample, default(ExtremeValueForm), mu, logSigma),
        };
        return family == Family.Exponential
            ? new Surface(sum.Value, [sum.M], new[,] { { -sum.MM } })
            : new Surface(sum.Value, [sum.M, sum.S], new[,] { { -sum.MM, -sum.MS }, { -sum.MS, -sum.SS } });
    }

    /// <summary>The incomplete gamma function has no handy derivative in its shape, so those in Q are central differences.</summary>
    private static Surface WithQ(LogSample sample, double[] point)
    {
        var h = 2e-4 * (1 + Math.Abs(point[2]));
        Terms AtQ(double q) => Sum(sample, new LogGammaForm(q), point[0], point[1]);
        Terms below = AtQ(point[2] - h), at = AtQ(point[2]), above = AtQ(point[2] + h);

        var (mq, sq) = ((above.M - below.M) / (2 * h), (above.S - below.S) / (2 * h));
        var qq = (above.Value - (2 * at.Value) + below.Value) / (h * h);
        return new Surface(
            at.Value,
            [at.M, at.S, (above.Value - below.Value) / (2 * h)],
            new[,] { { -at.MM, -at.MS, -mq }, { -at.MS, -at.SS, -sq }, { -mq, -sq, -qq } });
    }

    private static Terms Sum<TForm>(LogSample sample, TForm form, double mu, double logSigma)
        where TForm : struct, IStandardForm
    {
        var precision = Math.Exp(-logSigma);
        var total = new Terms { Value = -logSigma * sample.Failures.Length, S = -sample.Failures.Length };
        foreach (var part in Blocks.Map(sample.Failures.Length, (from, to) => Densities(sample.Failures.AsSpan(from..to), form, mu, precision)))
            total.Add(part, 1);
        foreach (var part in Blocks.Map(sample.Survivors.Length, (from, to) => Tails(sample.Survivors.AsSpan(from..to), form, mu, precision)))
            total.Add(part, 1);
        foreach (var part in Blocks.Map(sample.Entries.Length, (from, to) => Tails(sample.Entries.AsSpan(from..to), form, mu, precision)))
            total.Add(part, -1);
        foreach (var part in Blocks.Map(sample.By.Length, (from, to) => Intervals(sample, from, to, form, mu, precision)))
            total.Add(part, 1);

        // So far derivatives in μ were per unit of σ.
        return total with { M = total.M * precision, MM = total.MM * precision * precision, MS = total.MS * precision };
    }

    private static Terms Densities<TForm>(ReadOnlySpan<double> logAges, TForm form, double mu, double precision)
        where TForm : struct, IStandardForm
    {
        var sum = default(Terms);
        foreach (var logAge in logAges)
        {
            var z = (logAge - mu) * precision;
            var (log, slope, curvature) = form.Density(z);
            sum.Add(z, log, slope, curvature);
        }

        return sum;
    }

    private static Terms Tails<TForm>(ReadOnlySpan<double> logAges, TForm form, double mu, double precision)
        where TForm : struct, IStandardForm
    {
        var sum = default(Terms);
        foreach (var logAge in logAges)
        {
            var z = (logAge - mu) * precision;
            var (logSurvival, hazard) = form.Tail(z);
            sum.Add(z, logSurvival, -hazard, hazard > 0 ? -hazard * (form.Density(z).Slope + hazard) : 0);
        }

        return sum;
    }

    /// <summary>With P = S(a) − S(b), the derivatives of log P are P′/P and P″/P − (P′/P)².</summary>
    private static Terms Intervals<TForm>(LogSample sample, int from, int to, TForm form, double mu, double precision)
        where TForm : struct, IStandardForm
    {
        var sum = default(Terms);
        for (var i = from; i < to; i++)
        {
            var (a, b) = ((sample.After[i] - mu) * precision, (sample.By[i] - mu) * precision);
            var logSurvival = double.IsFinite(a) ? form.Tail(a).LogSurvival : 0;
            var term = new Terms { Value = logSurvival + Math.Log(-Precise.ExpM1(form.Tail(b).LogSurvival - logSurvival)) };
            AddEnd(ref term, a, -1);
            AddEnd(ref term, b, 1);
            sum.Add(term with { MM = term.MM - (term.M * term.M), MS = term.MS - (term.M * term.S), SS = term.SS - (term.S * term.S) }, 1);
        }

        return sum;

        void AddEnd(ref Terms term, double z, int sign)
        {
            var (log, slope, _) = form.Density(z);
            if (Math.Exp(log - term.Value) is > 0 and var share)
                term.Add(z, 0, sign * share, sign * share * slope);
        }
    }

    /// <summary>A value with its first and second derivatives in μ/σ (M) and log σ (S).</summary>
    private struct Terms
    {
        public double Value, M, S, MM, MS, SS;

        /// <summary>Adds a function of z = (log age − μ)/σ, given its derivatives in z.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double z, double value, double slope, double curvature)
        {
            var mixed = slope + (z * curvature);
            Value += value;
            M -= slope;
            S -= z * slope;
            MM += curvature;
            MS += mixed;
            SS += z * mixed;
        }

        public void Add(in Terms other, int sign)
        {
            Value += sign * other.Value;
            M += sign * other.M;
            S += sign * other.S;
            MM += sign * other.MM;
            MS += sign * other.MS;
            SS += sign * other.SS;
        }
    }
}
