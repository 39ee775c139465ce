using System.Diagnostics;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Snapshots;
using Survival.Refit;

namespace Survival.Benchmarks.Refitting;

/// <summary>A default refit of ever more snapshots of ten gauges. Each asset is made as it is asked for, so storage is not timed.</summary>
internal sealed class RefitGrowthBenchmark : Benchmark
{
    private const int Days = 1000;
    private const double Gigabyte = 1 << 30;

    private static readonly string[] Gauges = [.. Enumerable.Range(0, 10).Select(i => $"gauge{i}")];
    private static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public override string Name => "refit-growth";

    public override bool RunsByDefault => false;

    public override IEnumerable<Figure> Run()
    {
        var settings = new FleetSettings { Components = new Dictionary<string, ComponentSettings> { ["pump"] = new() { Costs = new(1, 10) } } };
        double? before = null;
        foreach (var assets in new[] { 100, 1_000, 10_000 })
        {
            var fleet = new FleetHistory(settings, Start.AddDays(Days), [.. Enumerable.Range(0, assets).Select(i => $"{i:D5}")], Load);
            var started = Environment.CpuUsage.TotalTime;
            var backtest = Refitter.Run(fleet, "pump", new RefitOptions(), null, CancellationToken.None).Backtest;
            var seconds = (Environment.CpuUsage.TotalTime - started).TotalSeconds;
            using var process = Process.GetCurrentProcess();
            var (peak, saving) = (process.PeakWorkingSet64 / Gigabyte, backtest.Models.Single(model => model.Model == backtest.Champion).Saving);
            yield return new Figure(
                $"Refit of {Words.Count(assets * Days, "snapshot")}",
                $"{Words.Number(seconds)} CPU s, {Words.Number(peak)} GB at the peak; {backtest.Champion} saves {Words.Percent(saving)}",
                "4 GB; at most 13 × the time of a tenth as many", peak <= 4 && !(seconds > 13 * before));
            before = seconds;
        }
    }

    /// <summary>Three gauges rise over a life's last month or so.</summary>
    private static AssetHistory Load(string asset)
    {
        var random = new Random(int.Parse(asset, System.Globalization.CultureInfo.InvariantCulture));
        var (orders, snapshots, failure) = (new List<WorkOrder>(), new Snapshot[Days], 0.0);
        for (var day = 0; day < Days; day++)
        {
            if (day >= failure)
            {
                if (day > 0)
                    orders.Add(new WorkOrder(asset, "pump", Start.AddDays(failure), MaintenanceAction.Failure));
                failure += 20 + (300 * Math.Sqrt(-Math.Log(1 - random.NextDouble())));
            }

            var summaries = Array.ConvertAll(Gauges, gauge => new SignalSummary(gauge, false, []));
            var time = Start.AddDays(day).UtcTicks;
            for (var i = 0; i < summaries.Length; i++)
                summaries[i].Add(time, random.NextDouble() + (i < 3 ? Math.Exp((day - failure) / 20) : 0));
            snapshots[day] = new Snapshot(Ticks.PeriodOf(time, TimeSpan.FromDays(1)), Gauges.Length, summaries);
        }

        return new AssetHistory(new AssetRecord(asset), orders, snapshots);
    }
}
