namespace Survival.Statistics;

/// <summary>
/// The policy of replacing a part at a fixed age, or at failure if that comes first. In the long run it costs
/// (failure cost · F + planned cost · (1 − F)) / X per unit of age, where F is the share that fail first and X the mean runtime.
/// </summary>
public sealed class AgeReplacement
{
    /// <summary>A smaller gain than this over running to failure is rounding error.</summary>
    private const double LeastSaving = 1e-9;
    private readonly LifeDistribution _life;
    private readonly double _plannedCost;
    private readonly double _failureCost;

    private AgeReplacement(LifeDistribution life, double plannedCost, double failureCost)
    {
        (_life, _plannedCost, _failureCost) = (life, plannedCost, failureCost);
        CostRate = RunToFailureCostRate = failureCost / life.Mean;
        foreach (var age in LocalMinima())
        {
            if (CostRateAt(age) is var rate && rate < CostRate * (1 - LeastSaving))
                (BestAge, CostRate) = (age, rate);
        }
    }

    /// <summary>The cheapest age at which to replace; null when running to failure is cheapest, as it is whenever the hazard does not rise.</summary>
    public double? BestAge { get; }

    /// <summary>The cost per unit of age of the cheapest policy.</summary>
    public double CostRate { get; }

    /// <summary>The cost per unit of age of never replacing a working part.</summary>
    public double RunToFailureCostRate { get; }

    /// <summary>Finds the cheapest age for a distribution of life.</summary>
    /// <param name="life">The life of a part that is left alone.</param>
    /// <param name="plannedCost">The whole cost of a replacement before failure.</param>
    /// <param name="failureCost">The whole cost of a failure, its replacement included.</param>
    /// <exception cref="ArgumentOutOfRangeException">A cost is negative or not finite.</exception>
    public static AgeReplacement Optimize(LifeDistribution life, double plannedCost, double failureCost)
    {
        ArgumentNullException.ThrowIfNull(life);
        return new AgeReplacement(life, Checked(plannedCost, nameof(plannedCost)), Checked(failureCost, nameof(failureCost)));
    }

    /// <summary>The cost curve: the cost per unit of age of replacing at this age.</summary>
    public double CostRateAt(double age) => (_failureCost - ((_failureCost - _plannedCost) * _life.Survival(age))) / _life.RestrictedMean(age);

    private static double Checked(double cost, string name) =>
        double.IsFinite(cost) && cost >= 0 ? cost : throw new ArgumentOutOfRangeException(name, cost, "A cost must be finite and not negative.");

    /// <summary>The curve rises where one more unit of age costs more than the average so far.</summary>
    private bool RisesAt(double age) => (_failureCost - _plannedCost) * _life.Hazard(age) > CostRateAt(age);

    private IEnumerable<double> LocalMinima()
    {
        var ages = _life.Runtimes.Ages;
        var rises = Array.ConvertAll(ages, RisesAt);
        for (var i = 0; i < ages.Length; i++)
        {
            if (!rises[i] || (i > 0 && rises[i - 1]))
                continue;

            var (low, high) = (ages[Math.Max(0, i - 1)], ages[i]);
            while (high - low > 1e-12 * high)
            {
                var middle = Math.Sqrt(low) * Math.Sqrt(high);
                (low, high) = RisesAt(middle) ? (low, middle) : (middle, high);
            }

            yield return high;
        }
    }
}
