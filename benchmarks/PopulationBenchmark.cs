using System.Runtime.InteropServices;
using Survival.Statistics;
using Survival.TestSupport;

namespace Survival.Benchmarks;

/// <summary>
/// Kaplan-Meier, Weibull and Cox on a million rows, beside R's survival package. Each side is timed from columns in memory to the result.
/// </summary>
internal sealed class PopulationBenchmark : Benchmark
{
    private const int Rows = 1_000_000;
    private const int Covariates = 10;
    private const double Target = 5;

    public override string Name => "statistics";

    public override IEnumerable<Figure> Run()
    {
        var (times, events, columns) = Sample(Rows);
        using var folder = new TempFolder();
        using (var file = File.Create(folder.File("columns.bin")))
        {
            foreach (var column in (double[][])[times, events, .. columns])
                file.Write(MemoryMarshal.AsBytes(column.AsSpan()));
        }

        var r = Peer.R("population.R", folder.File("columns.bin"), $"{Rows}", $"{Covariates}");
        double Theirs(string name) => r[name]!.GetValue<double>();
        Lifetime[] Lives() => [.. times.Select((time, row) => Lifetime.Of(time, events[row] == 1))];

        KaplanMeier curve = null!;
        yield return Figure.Ratio(
            "Kaplan-Meier, a million rows", Seconds(() => curve = KaplanMeier.Fit(Lives())), "R survfit", Theirs("survfitSeconds"), Target);
        RequireSame("The median", curve.Median.Value, Theirs("median"), 1e-9);
        RequireSame("The median's lower limit", curve.Median.Lower, Theirs("medianLower"), 1e-9);

        ParametricFit weibull = null!;
        var weibullSeconds = Seconds(() => weibull = ParametricFit.Fit(Lives(), Family.Weibull));
        RequireSame("The shape", weibull.Parameters["shape"].Value, Theirs("shape"), 1e-6);
        RequireSame("The log-likelihood", weibull.LogLikelihood, Theirs("logLikelihood"), 1e-9);
        yield return Figure.Ratio("Weibull, a million rows", weibullSeconds, "R survreg", Theirs("survregSeconds"), Target);

        CoxFit cox = null!;
        var coxSeconds = Seconds(() => cox = CoxFit.Fit(Lives(), columns.Select((column, j) => Covariate.Numeric($"x{j}", column))));
        RequireSame("The first coefficient", cox.Coefficients[0].Value, Theirs("coefficient"), 1e-6);
        RequireSame("Its standard error", cox.Coefficients[0].StdErr, Theirs("stdErr"), 1e-6);
        RequireSame("The concordance", cox.Concordance.Value, Theirs("concordance"), 1e-6);
        yield return Figure.Ratio("Cox, a million rows of 10 covariates", coxSeconds, "R coxph", Theirs("coxphSeconds"), Target);
    }

    /// <summary>Weibull lives under proportional hazards, about a third censored, with ages in thousandths so that some tie.</summary>
    public static (double[] Times, double[] Events, double[][] Columns) Sample(int rows)
    {
        var random = new Random(1);
        double[][] columns =
            [.. Enumerable.Range(0, Covariates).Select(_ => Enumerable.Range(0, rows).Select(_ => random.NextDouble() - 0.5).ToArray())];
        var (times, events) = (new double[rows], new double[rows]);
        for (var row = 0; row < rows; row++)
        {
            var risk = Enumerable.Range(0, Covariates).Sum(j => columns[j][row] * (1 - (0.2 * j)));
            var (life, end) = (1000 * Math.Pow(-Math.Log(1 - random.NextDouble()) / Math.Exp(risk), 1 / 1.8), 3000 * random.NextDouble());
            (times[row], events[row]) = (Math.Ceiling(1000 * Math.Min(life, end)) / 1000, life <= end ? 1 : 0);
        }

        return (times, events, columns);
    }
}
