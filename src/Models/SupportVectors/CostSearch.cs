using Survival.Models.Features;

namespace Survival.Models.SupportVectors;

/// <summary>A candidate's held-out cost rate, and how to fit it to all the lives if it wins.</summary>
internal sealed record Candidate(double CostRate, Func<IHazardModel> Finish);

/// <summary>Searches the parameters one at a time, keeping each change that makes the held-out policy cheaper.</summary>
/// <param name="judge">Builds the hazard model on a classifier.</param>
internal sealed class CostSearch(SearchRows rows, Func<ClassifierTrial, DesignedHazard, Candidate> judge)
{
    // Held-out costs are noisy, so a change must gain this share to be believed.
    private const double LeastGain = 0.002;

    private readonly Dictionary<string, ClassifierTrial> _classifiers = [];
    private readonly HashSet<(ClassifierTrial, DesignedHazard)> _tried = [];
    private (ClassifierSettings Classifier, DesignedHazard Hazard, Candidate? Candidate) _best =
        (new ClassifierSettings(2 * rows.Set.Near.Horizon, Smoothing: 60, HighRate: 0, Features: 24), new DesignedHazard(Alpha: 8, Beta: 0.1), null);

    /// <param name="designsHazard">Whether α and β matter to the model.</param>
    public IHazardModel Run(bool designsHazard)
    {
        var (set, isWide) = (rows.Set, rows.Options.IsNamed);
        double[] withins = isWide ? [0.5, 1, 2, 4, 8] : [1, 6];
        double[] alphas = isWide ? [1, 2, 4, 8, 16, 32] : [2, 32], betas = isWide ? [0.01, 0.1, 0.5] : [0.5];
        int[] counts = isWide ? [3, 8, 24, 64] : [8, 64];
        int[] lengths = [.. set.Map.Features.Where(feature => feature.Kind == FeatureKind.Duty).Select(feature => feature.Variant).Distinct()];
        Try(_best.Classifier, _best.Hazard);
        for (var round = 0; round < (isWide ? 2 : 1); round++)
        {
            if (designsHazard)
                Vary(alphas, alpha => Try(_best.Classifier, _best.Hazard with { Alpha = alpha }));
            Vary(withins, within => Try(_best.Classifier with { Within = Math.Min(within * set.Near.Horizon, set.LongestAge / 2) }, _best.Hazard));
            Vary(counts, count => Try(_best.Classifier with { Features = count }, _best.Hazard));
            Vary(isWide ? lengths : lengths.Take(1), length => Try(_best.Classifier with { Smoothing = length }, _best.Hazard));
            Vary(lengths.Length > 0 ? [0, 1] : Array.Empty<int>(), rate => Try(_best.Classifier with { HighRate = rate }, _best.Hazard));
            if (designsHazard && set.Failures < set.Lives.Count)
                Vary(betas, beta => Try(_best.Classifier, _best.Hazard with { Beta = beta }));
        }

        return _best.Candidate!.Finish();
    }

    private static void Vary<T>(IEnumerable<T> values, Action<T> attempt)
    {
        foreach (var value in values)
            attempt(value);
    }

    private void Try(ClassifierSettings settings, DesignedHazard hazard)
    {
        // Settings that choose the same columns are the same classifier.
        var key =
            FormattableString.Invariant($"{settings.Within} {settings.HighRate} {string.Join(' ', FailureClassifier.Columns(rows.Set, settings))}");
        if (!_classifiers.TryGetValue(key, out var classifier))
            _classifiers[key] = classifier = new ClassifierTrial(rows, settings);
        if (!_tried.Add((classifier, hazard)))
            return;
        var candidate = judge(classifier, hazard);
        if (_best.Candidate is null || candidate.CostRate < (1 - LeastGain) * _best.Candidate.CostRate)
            _best = (settings, hazard, candidate);
    }
}
