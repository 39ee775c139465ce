using Survival.Contracts;
using Survival.Models.Age;
using Survival.Models.Features;
using Survival.Models.Features.Learning;
using Survival.Models.Regression;

namespace Survival.Models.Training;

/// <summary>The lives that one fit may learn from, with the features learned from just those lives. Many threads may read it.</summary>
internal sealed class TrainingSet
{
    // These bound the time and memory of a fit, however large the fleet.
    private const int MostRows = 120_000;
    private const int MostValues = 12_000_000;

    /// <param name="lives">Monitored lives of one component.</param>
    /// <param name="population">The age model of these lives.</param>
    public TrainingSet(IEnumerable<TrainingLife> lives, FleetSettings fleet, string component, AgeCurve population, int seed)
    {
        (Lives, Population) = ([.. lives.Where(life => life.Ages.Length > 0)], population);
        Failures = Lives.Count(life => life.Failed);
        if (Failures < AgeCurve.FewestFailures)
            throw new NotEstimableException(
                $"It needs {AgeCurve.FewestFailures} failures with telemetry before them, and a training fold has {Failures}.");

        LongestAge = Sorted.Quantile(Sorted.Of(Lives.Select(life => life.EndAge)), 0.99);
        UsualLife = Math.Min(population.AgeAt(Math.Log(2)), LongestAge);
        Map = InputLearning.Learn(Lives, new SignalUses(fleet, component), population);
        Near = new LookAhead((0.5 * fleet.Components[component].LeadTime) + Math.Max(1.5 * Map.UsualGain, 0.03 * UsualLife));

        // A few hundred rows for each failure tell nearly all that more would.
        Rows = FeatureRows.AtPeriods(Map, Lives, Math.Min(Math.Clamp(100 * Failures, 6_000, MostRows), MostValues / Map.Width), seed);
        var bySignal = new FeatureRanking(Map, Rows, Near, population);
        Matters = Map.Features.Select(feature => feature.Signal).OfType<string>().Distinct().Where(bySignal.Matters).ToHashSet();
        Leading = bySignal.Leading();
        HealthIndexLearning.Learn(Map, Rows, Matters, Near);
        Strongest = new FeatureRanking(Map, Rows, Near, population).Strongest();
    }

    /// <summary>Each has at least one period.</summary>
    public IReadOnlyList<TrainingLife> Lives { get; }

    public int Failures { get; }

    public AgeCurve Population { get; }

    public FeatureMap Map { get; }

    /// <summary>A row a period, sampled with weights where there are very many.</summary>
    public FeatureRows Rows { get; }

    /// <summary>The median life, or the longest age where that is not reached.</summary>
    public double UsualLife { get; }

    /// <summary>The age that one life in a hundred passes.</summary>
    public double LongestAge { get; }

    /// <summary>The short look ahead that decides on replacement: the lead time, and a few per cent of a life.</summary>
    public LookAhead Near { get; }

    /// <summary>
    /// The columns but age that tell most of a coming failure beyond what age tells, strongest first, and only a few for each signal.
    /// </summary>
    public IReadOnlyList<int> Strongest { get; }

    /// <summary>The signals, event codes and attributes that, each taken alone, are related to failure.</summary>
    public IReadOnlySet<string> Matters { get; }

    /// <summary>Those of them with the strongest evidence.</summary>
    public string[] Leading { get; }

    /// <summary>The lives read at the same, evenly spaced ages, so as to give about this many rows.</summary>
    public FeatureRows Landmarks(int rows) => FeatureRows.AtAges(Map, Lives, LandmarkAges(Lives, rows));

    public LifePath PathOf(TrainingLife life, IHazardModel model) => LifePath.Of(life, Map, model, Population);

    public static double[] LandmarkAges(IReadOnlyList<TrainingLife> lives, int rows)
    {
        // One life with a wild age must not thin the grid for all the others.
        var seen = lives.Where(life => life.Ages.Length > 0).ToList();
        var last = 2 * Sorted.Quantile(Sorted.Of(seen.Select(life => life.EndAge)), 0.95);
        var step = seen.Sum(life => Math.Max(0, Math.Min(last, life.EndAge) - life.Ages[0])) / rows;
        var count = (int)Math.Clamp(last / step, 4, 2000);
        return [.. Enumerable.Range(0, count).Select(i => (i + 0.5) * last / count)];
    }
}
