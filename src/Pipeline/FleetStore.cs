using System.Collections.Concurrent;
using Survival.Contracts;
using Survival.Core;
using Survival.HazardScorer;
using Survival.Models;
using Survival.Storage;
using Survival.Storage.Tables;

namespace Survival.Pipeline;

/// <summary>The stored fleet as the stages see it: its settings, its serving models and its history.</summary>
/// <param name="clock">The wall clock.</param>
internal sealed class FleetStore(Database database, TimeProvider clock)
{
    private readonly ConcurrentDictionary<string, ServingModel> _parsed = new();
    private ScoringRules? _rules;

    public Database Database { get; } = database;

    public TimeProvider Clock { get; } = clock;

    /// <summary>The stored fleet file, or null.</summary>
    public FleetSettings? Fleet() => Database.Read(session => session.Fleet());

    public FleetSettings RequireFleet() => Fleet() is { Components.Count: > 0 } fleet
        ? fleet
        : throw new InputException(
            "No fleet file with components is stored. Draft one with `survival init`, and store it with `survival import --fleet fleet.yaml`.");

    /// <summary>The settings of a component that the user named.</summary>
    public ComponentSettings RequireComponent(string name)
    {
        var components = RequireFleet().Components;
        return components.GetValueOrDefault(name)
            ?? throw new InputException($"The fleet file has no component '{name}'. It has: {string.Join(", ", components.Keys)}.");
    }

    public void StoreFleet(FleetSettings fleet) => Database.Write(session => StoreFleet(session, fleet));

    public static void StoreFleet(Session session, FleetSettings fleet)
    {
        var stored = (session.Fleet() ?? new FleetSettings()).Period;
        if (stored != fleet.Period && session.HasSnapshots())
        {
            throw new InputException(
                $"The stored snapshots are {Words.Duration(stored)} long, and cannot be recut to period {Words.Duration(fleet.Period)} because "
                + $"raw readings are not kept. Keep `period: {Words.Duration(stored)}`, or import the telemetry again into new storage (another --data folder).");
        }

        session.PutFleet(fleet);
    }

    /// <summary>What "now" is to a command: the latest time in the data.</summary>
    public DateTimeOffset DataTime() => Database.Read(session => session.LatestTime()) ?? Clock.GetUtcNow();

    public ScoringRules Rules() => Database.Read(Rules);

    /// <summary>The rules in force. It costs one small query unless they have changed.</summary>
    public ScoringRules Rules(Session session)
    {
        var revision = session.RulesRevision();
        if (_rules is { } known && known.Revision == revision)
            return known;
        var models = session.ServingVersions().ToDictionary(
            serving => serving.Component, serving => Parse(session, serving.Component, serving.Version));
        return _rules = new ScoringRules(revision, session.Fleet() ?? new FleetSettings(), models);
    }

    /// <summary>All the history up to a time.</summary>
    public FleetHistory History(DateTimeOffset now) => Database.Read(session =>
        new FleetHistory(session.Fleet() ?? new FleetSettings(), now, session.AssetNames(),
            asset => Database.Read(other => other.History(asset)).AsOf(now)));

    /// <summary>Makes a version serve, whether it is newer or older than the one serving. The pipeline then rescores.</summary>
    public ModelVersion Promote(int version) => Database.Write(session =>
    {
        var json = session.ModelJson(version) ?? throw new InputException($"There is no model version {version}. `survival models` lists them.");

        // A model that this release cannot read must not replace one that it can.
        _ = ComponentModel.FromJson(json);
        session.Promote(version, Clock.GetUtcNow());
        return session.ModelVersions().Single(stored => stored.Version == version);
    });

    private ServingModel Parse(Session session, string component, int version) =>
        _parsed.TryGetValue(component, out var known) && known.Version == version
            ? known
            : _parsed[component] = new ServingModel(version, ComponentModel.FromJson(session.ModelJson(version)!));
}
