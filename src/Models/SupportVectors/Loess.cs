namespace Survival.Models.SupportVectors;

/// <summary>
/// Local quadratic regression with tricube weights, computed directly at each point asked for, as R's <c>loess(surface = "direct")</c>.
/// </summary>
/// <param name="span">The share of the points that each local fit reaches, up to 1.</param>
internal sealed class Loess(double[] x, double[] y, double span = 0.75)
{
    private const int Degree = 2;

    public double At(double point)
    {
        var distances = x.Select(value => Math.Abs(value - point)).ToArray();
        var reach = distances.Order().ElementAt(Math.Clamp((int)((x.Length * span) + 1e-5), 1, x.Length) - 1);
        var weights = distances.Select(distance => distance < reach ? Math.Pow(1 - Math.Pow(distance / reach, 3), 3) : 0).ToArray();
        if (!weights.Any(weight => weight > 0))
            return y.Where((_, i) => distances[i] <= reach).Average();

        // Polynomials orthogonal under the weights need no matrix, and simply stop where too few distinct points are near.
        var u = x.Select(value => (value - point) / reach).ToArray();
        var (previous, current) = (new double[x.Length], Enumerable.Repeat(1.0, x.Length).ToArray());
        var (previousHere, currentHere, previousNorm, fitted) = (0.0, 1.0, 1.0, 0.0);
        for (var degree = 0; degree <= Degree; degree++)
        {
            var norm = Sum(i => current[i] * current[i]);
            if (degree > 0 && norm <= 1e-14 * previousNorm)
                break;
            fitted += Sum(i => current[i] * y[i]) / norm * currentHere;
            var (centre, ratio) = (Sum(i => u[i] * current[i] * current[i]) / norm, norm / previousNorm);
            for (var i = 0; i < x.Length; i++)
                (previous[i], current[i]) = (current[i], ((u[i] - centre) * current[i]) - (ratio * previous[i]));
            (previousHere, currentHere, previousNorm) = (currentHere, (-centre * currentHere) - (ratio * previousHere), norm);
        }

        return fitted;

        double Sum(Func<int, double> term) => weights.Select((weight, i) => weight > 0 ? weight * term(i) : 0).Sum();
    }
}
