using Survival.Models.Training;

namespace Survival.Models.SupportVectors;

/// <summary>One setting of the classifier, with each row's log odds from a machine that never saw that row's asset.</summary>
internal sealed class ClassifierTrial
{
    private const double Cost = 1;

    // Machines that only compare settings need not be as exact as the one that serves.
    private const double TrialTolerance = 0.01;

    // γ times the number of features. A wide kernel keeps the decision rising beyond the boundary, where the last periods of a life lie.
    private const float Narrowness = 0.4f;

    private readonly Standardiser _inputs;
    private readonly RadialBasis _points;
    private readonly float[] _labels;
    private readonly PlattScale _scale;

    public ClassifierTrial(SearchRows rows, ClassifierSettings settings)
    {
        var (landmarks, periods) = (rows.Landmarks, rows.Periods);
        (Settings, _inputs) = (settings, Standardiser.Of(periods, FailureClassifier.Columns(rows.Set, settings)));
        var width = _inputs.Columns.Length;
        if (width == 0)
            throw new NotEstimableException("Its classifier needs a gauge, an event or a counter's rate that varies, and these lives have none.");

        var points = new float[landmarks.Length * width];
        for (var row = 0; row < landmarks.Length; row++)
            _inputs.Apply(rows.LandmarkFeatures(row), points.AsSpan(row * width));
        _points = new RadialBasis(points, width, Narrowness / width);
        _labels = [.. landmarks.Select(row => row.Failed && row.Remaining <= settings.Within ? 1f : -1f)];

        var kernel = new KernelCache(_points);
        var machines = rows.FitFolds(costs => Smo.Classify(kernel, _labels, costs, TrialTolerance), Cost);
        double[] decisions = [.. landmarks.Select((row, i) => machines[rows.FoldOf(row)].At(_points.Point(i)))];
        var usualWeight = landmarks.Average(row => row.Weight);
        _scale = PlattScale.Fit(decisions, _labels, [.. landmarks.Select(row => row.Weight / usualWeight)]);
        LandmarkLogOdds = Array.ConvertAll(decisions, _scale.LogOdds);
        PeriodLogOdds =
            [.. periods.Rows.Select((row, i) => _scale.LogOdds(FailureClassifier.Decision(_inputs, machines[rows.FoldOf(row)], periods[i])))];
    }

    public ClassifierSettings Settings { get; }

    public double[] LandmarkLogOdds { get; }

    public double[] PeriodLogOdds { get; }

    /// <summary>The classifier fitted to every landmark.</summary>
    public FailureClassifier Finish() =>
        new(Settings, _inputs, Smo.Classify(new KernelCache(_points), _labels, Array.ConvertAll(_labels, _ => Cost)), _scale);
}
