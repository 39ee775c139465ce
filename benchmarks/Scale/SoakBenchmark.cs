namespace Survival.Benchmarks.Scale;

/// <summary>Fifteen minutes of a fleet of 100,000 assets, each reporting once a minute.</summary>
internal sealed class SoakBenchmark : Benchmark
{
    private const int Assets = 100_000;

    public override string Name => "soak";

    public override bool RunsByDefault => false;

    public override IEnumerable<Figure> Run()
    {
        using var fleet = new LargeFleet(Assets);
        using var load = new HttpLoad(fleet);
        var megabytes = new List<double>();
        for (var minute = 0; minute < 15; minute++)
        {
            load.SteadyAsync(Assets / 60.0, TimeSpan.FromMinutes(1)).GetAwaiter().GetResult();
            megabytes.Add(load.MegabytesNow);
        }

        // The first five minutes fill the caches.
        var growth = megabytes[10..].Average() / megabytes[5..10].Average();
        yield return new Figure(
            "Memory in the last five minutes against the five before",
            $"{growth:0.00} × (MB each minute: {string.Join(' ', megabytes.Select(value => $"{value:0}"))})", "at most 1.05 ×", growth <= 1.05);
    }
}
