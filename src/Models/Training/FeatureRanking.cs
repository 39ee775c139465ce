using System.Numerics.Tensors;
using Survival.Models.Features;

namespace Survival.Models.Training;

/// <summary>Relates each feature to the failures that age alone does not explain, by a score test whose variance is taken over lives.</summary>
internal sealed class FeatureRanking
{
    // A signal's features are much alike, and would crowd out the other signals.
    private const int MostOfOneSignal = 5;

    // The best of a signal's dozen features passes this by chance about one time in twenty.
    private const double Evidence = 2.75;
    private const double LeadingShare = 0.7;

    private readonly FeatureMap _map;
    private readonly (int Column, double Score, double Z)[] _tests;

    public FeatureRanking(FeatureMap map, FeatureRows rows, LookAhead ahead, Age.AgeCurve population)
    {
        _map = map;
        var scaling = Standardiser.Of(rows, Enumerable.Range(0, rows.Width).Where(column => column != FeatureMap.AgeColumn));
        var expected = Array.ConvertAll(rows.Rows, row => row.Weight * ahead.Exposure(row) * population.HazardRate(row.Age + ahead.Horizon));
        var observed = Array.ConvertAll(rows.Rows, row => row.Weight * ahead.Failures(row));
        var level = observed.Sum() / Math.Max(expected.Sum(), 1e-300);

        var width = scaling.Columns.Length;
        var (values, ofLife, centre) = (new float[width], new float[width], new float[width]);
        List<(float[] Scores, double Residual)> lives = [];
        var (total, residualOfLife) = (observed.Sum(), 0.0);
        for (var row = 0; row < rows.Count; row++)
        {
            scaling.Apply(rows[row], values);
            residualOfLife += observed[row] - (level * expected[row]);
            TensorPrimitives.MultiplyAdd(values, (float)(observed[row] - (level * expected[row])), ofLife, ofLife);
            TensorPrimitives.MultiplyAdd(values, (float)(level * expected[row] / total), centre, centre);
            if (row + 1 < rows.Count && rows.Rows[row + 1].Life == rows.Rows[row].Life)
                continue;
            lives.Add((ofLife, residualOfLife));
            (ofLife, residualOfLife) = (new float[width], 0);
        }

        _tests = [.. scaling.Columns.Select((column, i) => Test(column, lives.Select(life => life.Scores[i] - (centre[i] * life.Residual))))];
    }

    /// <summary>Whether any feature of a signal is related to failure.</summary>
    public bool Matters(string? signal) => Array.Exists(_tests, test => _map.Features[test.Column].Signal == signal && test.Z >= Evidence);

    /// <summary>The signals whose evidence is also near the best signal's. A weaker one may only keep company with a cause.</summary>
    public string[] Leading()
    {
        var named = _tests.Where(test => _map.Features[test.Column].Signal is not null).ToList();
        var needed = named.Select(test => LeadingShare * test.Z).Append(Evidence).Max();
        return [.. named.Where(test => test.Z >= needed).Select(test => _map.Features[test.Column].Signal!).Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>The columns of the signals that matter, or of all where none does, by the size of their effect.</summary>
    public int[] Strongest()
    {
        var signals = _tests.OrderByDescending(test => test.Score).GroupBy(test => _map.Features[test.Column].Signal).ToList();
        var mattering = signals.Any(signal => signal.Key is not null && Matters(signal.Key))
            ? signals.FindAll(signal => Matters(signal.Key)) : signals;
        return
        [
            .. mattering.SelectMany(signal => signal.Where((test, place) => place == 0 || test.Z >= Evidence - 0.5)
                .Take(signal.Key is null ? 4 * MostOfOneSignal : MostOfOneSignal))
                .OrderByDescending(test => test.Score).Select(test => test.Column),
        ];
    }

    private static (int Column, double Score, double Z) Test(int column, IEnumerable<double> scores)
    {
        var (sum, squares) = (0.0, 0.0);
        foreach (var score in scores)
            (sum, squares) = (sum + score, squares + (score * score));
        return (column, Math.Abs(sum), squares > 0 ? Math.Abs(sum) / Math.Sqrt(squares) : 0);
    }
}
