using Microsoft.Extensions.Configuration;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Models.Boosted;
using Survival.Models.Cox;
using Survival.Pipeline;
using Survival.Pipeline.Embedded;
using Survival.Pipeline.Refitting;
using Survival.Refit;
using Survival.Simulator;
using Survival.Storage.Sqlite;
using Survival.Storage.Tables;

namespace Survival.Cli.Commands.Demo;

/// <summary>
/// Simulated trucks wired to the real pipeline on temporary storage, with a workshop that obeys due alerts. The pipeline sees only
/// the records; the simulator's truth serves to tell how each alert turned out.
/// </summary>
internal sealed class DemoMine : IDisposable
{
    // Enough failures to learn from, and few enough for a short wait on two cores.
    private const int TruckCount = 40;

    // Long enough after midnight for the day's periods to close.
    private static readonly TimeSpan QuietSpell = TimeSpan.FromMinutes(10);

    private readonly SimulatedFleet _trucks;
    private readonly SetClock _clock;
    private readonly EmbeddedPipeline _pipeline;
    private readonly HashSet<TrueLife> _ordered = [];
    private readonly int _seed;
    private long _lastEvent;

    public DemoMine(int seed, IConfiguration configuration)
    {
        _seed = seed;
        _trucks = new SimulatedFleet(new SimulationOptions { Assets = TruckCount, Seed = seed }.WithHistory(SimulationOptions.UsualDays));
        _clock = new SetClock(_trucks.Now.AddDays(SimulationOptions.UsualDays));
        var store = new FleetStore(SqliteDatabase.Temporary(), _clock);
        _pipeline = new EmbeddedPipeline(store);
        Fleet = new OpenFleet(store, _pipeline, configuration);
    }

    public OpenFleet Fleet { get; }

    public SimulatedFleet Trucks => _trucks;

    public Tally History { get; private set; } = new();

    public int LiveDays { get; private set; }

    /// <summary>Parts taken out on an alert, before they failed.</summary>
    public int Replaced { get; private set; }

    public int Failed { get; private set; }

    /// <summary>Oldest first, as they were when raised.</summary>
    public List<Alert> Alerts { get; } = [];

    /// <summary>Imports the history, and fits and promotes each component's model.</summary>
    public List<Backtest> Learn(IProgress<WorkProgress> progress, CancellationToken cancel)
    {
        History = _pipeline.Import(Batches(progress, cancel), new ImportOptions { Fleet = _trucks.Settings });
        _trucks.StopPlannedReplacements();

        // The slower models are left out of the race, to keep the wait short.
        var options = new RefitOptions { Seed = _seed, Entrants = [CoxModel.Kind, BoostedModel.Kind] };
        var outcomes = new RefitJob(Fleet.Store).Run(component: null, options, _trucks.Now, progress, cancel);
        _pipeline.CatchUp(_trucks.Now, progress);
        return [.. outcomes.Select(
            outcome => outcome.Refit?.Backtest ?? throw new InputException($"The refit of {outcome.Component} failed: {outcome.Failure?.Message}"))];
    }

    /// <returns>The lives that ended on this day, and the alerts that it raised.</returns>
    public async Task<(List<TrueLife> Ended, List<Alert> Raised)> LiveOneDayAsync(CancellationToken cancel)
    {
        var dawn = _trucks.Now;
        var records = _trucks.Step();
        _clock.Set(_trucks.Now);
        await _pipeline.SubmitAsync(records.ToBatch(), cancel);
        _clock.Set(_trucks.Now + QuietSpell);
        _pipeline.Sweep(cancel);

        var ended = _trucks.Lives.Where(life => life.End?.Time >= dawn).OrderBy(life => life.End!.Time).ToList();
        LiveDays++;
        Failed += ended.Count(life => life.Failed);
        Replaced += ended.Count(life => !life.Failed);
        return (ended, AnswerAlerts());
    }

    /// <summary>Orders a replacement for each new due alert.</summary>
    /// <returns>The alerts raised since the last call.</returns>
    public List<Alert> AnswerAlerts()
    {
        var events = Fleet.Store.Database.Read(session => session.AlertEvents(_lastEvent, int.MaxValue));
        _lastEvent += events.Count;
        var raised = events.Where(sent => sent.Type != ReplacementCleared.EventType).Select(sent => sent.Alert).ToList();
        Alerts.AddRange(raised);

        // The API takes records too, so an alert may be about a truck that somebody else made up.
        foreach (var due in raised.Where(alert => alert.Kind == AlertKind.ReplacementDue && _trucks.Assets.Any(truck => truck.Asset == alert.Asset)))
            _ordered.Add(_trucks.Obey(due));
        return raised;
    }

    public bool WasDue(TrueLife life) => _ordered.Contains(life);

    public void Dispose() => Fleet.Dispose();

    private IEnumerable<RecordBatch> Batches(IProgress<WorkProgress> progress, CancellationToken cancel)
    {
        foreach (var day in _trucks.Stream(SimulationOptions.UsualDays))
        {
            cancel.ThrowIfCancellationRequested();
            progress.Report(new WorkProgress("Loading the trucks' history", (double)_trucks.Day / SimulationOptions.UsualDays));
            yield return day.ToBatch();
        }
    }

    /// <summary>It moves only when the trucks do, so on a slow machine they never fall behind it and turn silent.</summary>
    private sealed class SetClock(DateTimeOffset start) : TimeProvider
    {
        private long _ticks = start.UtcTicks;

        public override DateTimeOffset GetUtcNow() => Ticks.ToTime(Volatile.Read(ref _ticks));

        public void Set(DateTimeOffset time) => Volatile.Write(ref _ticks, time.UtcTicks);
    }
}
