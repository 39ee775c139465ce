using Survival.Contracts;
using Survival.Storage;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Cluster.Stages;

/// <summary>The stored fleet file, for those who need no model.</summary>
internal sealed record KnownFleet(long Revision, FleetSettings Settings)
{
    public static readonly KnownFleet None = new(-1, new FleetSettings());

    /// <returns>This same one, unless the rules have changed.</returns>
    public KnownFleet Refreshed(Session session) =>
        session.RulesRevision() is var revision && revision != Revision ? new KnownFleet(revision, session.Fleet() ?? new FleetSettings()) : this;
}
