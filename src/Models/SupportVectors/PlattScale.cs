namespace Survival.Models.SupportVectors;

/// <summary>Turns a classifier's decision value f into a probability: 1 / (1 + exp(−(slope · f + intercept))).</summary>
internal sealed record PlattScale(double Slope, double Intercept)
{
    private const int MostSteps = 100;

    public double LogOdds(double decision) => (Slope * decision) + Intercept;

    public double Probability(double decision) => 1 / (1 + Math.Exp(-LogOdds(decision)));

    /// <summary>Newton's method on Platt's softened labels, which keep the fit finite when the classes do not overlap.</summary>
    /// <param name="decisions">Of points that the classifier was not fitted to.</param>
    /// <param name="weights">How many rows each point stands for.</param>
    public static PlattScale Fit(double[] decisions, float[] labels, double[] weights)
    {
        var positives = weights.Where((_, i) => labels[i] > 0).Sum();
        var negatives = weights.Sum() - positives;
        var targets = labels.Select(label => label > 0 ? (positives + 1) / (positives + 2) : 1 / (negatives + 2)).ToArray();
        var scale = new PlattScale(0, Math.Log((positives + 1) / (negatives + 1)));
        var loss = Loss(scale);
        for (var step = 0; step < MostSteps; step++)
        {
            double gSlope = 0, gIntercept = 0, hSlope = 1e-9, hBoth = 0, hIntercept = 1e-9;
            for (var i = 0; i < decisions.Length; i++)
            {
                var (f, p) = (decisions[i], scale.Probability(decisions[i]));
                var (error, curvature) = (weights[i] * (p - targets[i]), weights[i] * p * (1 - p));
                (gSlope, gIntercept) = (gSlope + (error * f), gIntercept + error);
                (hSlope, hBoth, hIntercept) = (hSlope + (curvature * f * f), hBoth + (curvature * f), hIntercept + curvature);
            }

            var determinant = (hSlope * hIntercept) - (hBoth * hBoth);
            var dSlope = ((hIntercept * gSlope) - (hBoth * gIntercept)) / determinant;
            var dIntercept = ((hSlope * gIntercept) - (hBoth * gSlope)) / determinant;
            var before = loss;
            for (var size = 1.0; size > 1e-6 && loss >= before; size /= 2)
            {
                var next = new PlattScale(scale.Slope - (size * dSlope), scale.Intercept - (size * dIntercept));
                if (Loss(next) is var nextLoss && nextLoss < loss)
                    (scale, loss) = (next, nextLoss);
            }

            if (before - loss <= 1e-12 * before)
                break;
        }

        return scale;

        double Loss(PlattScale candidate)
        {
            var sum = 0.0;
            for (var i = 0; i < decisions.Length; i++)
            {
                var z = candidate.LogOdds(decisions[i]);
                sum += weights[i] * (Math.Max(z, 0) + Math.Log(1 + Math.Exp(-Math.Abs(z))) - (targets[i] * z));
            }

            return sum;
        }
    }
}
