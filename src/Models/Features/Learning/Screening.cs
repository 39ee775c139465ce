using Survival.Models.Age;
using Survival.Models.Training;

namespace Survival.Models.Features.Learning;

/// <summary>
/// Cox score tests of one covariate at a time, with the population's hazard as the baseline and the variance taken over lives. Each is
/// made for the covariate's recent values and for its sum over the life, and the larger |z| counts.
/// </summary>
internal sealed class Screening
{
    // The weight that a value keeps from one period to the next.
    private static readonly double[] Memories = [0.7, 1];

    private readonly IReadOnlyList<TrainingLife> _lives;

    // For each memory, life and period: the failures seen less those expected from then on, weighted as a value of that period would be.
    private readonly float[][][] _residuals;

    public Screening(IReadOnlyList<TrainingLife> lives, AgeCurve population)
    {
        _lives = lives;
        var expected = lives.Select(life =>
            life.Ages.Select((age, period) => (float)(population.HazardRate(age) * life.ExposureAfter(period))).ToArray()).ToArray();
        var level = lives.Sum(life => life.Failed ? life.Weight
            : 0) / Math.Max(1e-30, lives.Select((life, i) => life.Weight * expected[i].Sum()).Sum());
        _residuals = [.. Memories.Select(memory => lives.Select((life, i) => Residuals(life, expected[i], level, memory)).ToArray())];
    }

    public double OfEvent(string code) => Largest((life, residuals) =>
        life.Events.GetValueOrDefault(code)?.Sum(occurrence => Math.Log(1 + Math.Max(0, occurrence.Count)) * residuals[occurrence.Period]) ?? 0);

    public double OfSignal(Input input) => Largest((life, residuals) =>
    {
        var (score, column) = (0.0, life.Columns.GetValueOrDefault(input.Channel) ?? []);
        for (var period = 0; period < column.Length; period++)
        {
            if (ChannelValues.ValueOf(input.Channel, life, column, period) is var value && double.IsFinite(value))
                score += Math.Clamp((value - input.Centre) / input.Scale, -8, 8) * residuals[period];
        }

        return score;
    });

    private double Largest(Func<TrainingLife, float[], double> scoreOf) => _residuals.Max(residuals =>
    {
        var (sum, squares) = (0.0, 0.0);
        for (var i = 0; i < _lives.Count; i++)
        {
            var score = _lives[i].Weight * scoreOf(_lives[i], residuals[i]);
            (sum, squares) = (sum + score, squares + (score * score));
        }

        return squares > 0 ? Math.Abs(sum) / Math.Sqrt(squares) : 0;
    });

    private static float[] Residuals(TrainingLife life, float[] expected, double level, double memory)
    {
        var residuals = new float[expected.Length];
        var later = life.Failed ? 1.0 : 0;
        for (var period = expected.Length - 1; period >= 0; period--)
        {
            residuals[period] = (float)(later - (level * expected[period]));
            later = memory * residuals[period];
        }

        return residuals;
    }
}
