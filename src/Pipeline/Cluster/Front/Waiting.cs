using System.Diagnostics;
using Survival.Core;
using Survival.Pipeline.Cluster.Kafka;
using Survival.Pipeline.Cluster.Stages;
using Survival.Storage;
using Survival.Storage.Postgres;
using Survival.Storage.Tables;

namespace Survival.Pipeline.Cluster.Front;

/// <summary>How a command waits for the workers, and when it concludes that there are none.</summary>
internal static class Waiting
{
    private static readonly TimeSpan Polling = TimeSpan.FromMilliseconds(25);

    // A worker reports every two seconds. One that is starting, or taking over from a dead one, needs some more.
    private static readonly TimeSpan Alive = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Starting = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Gone = TimeSpan.FromMinutes(1);

    /// <summary>Throws unless an aggregator and a scorer are at work, or start within seconds.</summary>
    public static void ForWorkers(Database database, Action<string> notice)
    {
        string[] roles = [Words.Of(WorkerRole.Aggregator), Words.Of(WorkerRole.Scorer)];
        var (waited, isTold) = (Stopwatch.StartNew(), false);
        while (database.Read(session => Array.FindAll(roles, role => !IsAtWork(session, role))) is { Length: > 0 } missing)
        {
            if (waited.Elapsed > Starting)
            {
                throw new UnavailableException(
                    $"No {string.Join(" and no ", missing)} is consuming on this cluster, so nothing was imported. "
                    + "Start `survival serve` with the same --kafka, --redis and --postgres, and import again.");
            }

            if (!isTold && (isTold = waited.Elapsed.TotalSeconds > 2))
                notice("Waiting for the cluster's workers.");
            Thread.Sleep(4 * Polling);
        }
    }

    public static void For(TopicBacklog backlog)
    {
        while (!backlog.IsWorkedOff())
        {
            if (!(backlog.Silence < Gone))
                throw Stopped(backlog.Role);
            Thread.Sleep(Polling);
        }
    }

    /// <summary>Waits until the scorers have done all that a released import asked of them.</summary>
    public static void ForScores(Database database, long import, IProgress<WorkProgress>? progress)
    {
        if (!WhileScoring(database, session => session.RequestsOf(import), Gone, progress))
            throw Stopped(WorkerRole.Scorer);
    }

    /// <summary>Waits until every asset is scored under the rules that are in force now. With no scorer running, it says so and returns.</summary>
    public static void ForRules(Database database, IProgress<WorkProgress>? progress, Action<string> notice)
    {
        var (topic, revision) = database.Read(session => (InnerTopic.Stored(session, WorkerRole.Scorer), session.RulesRevision()));
        if (topic is not null && !WhileScoring(database, Left, Alive, progress))
            notice("No scorer is running, so the lives are not yet scored under the latest fleet file and models. `survival serve` will do that.");

        long Left(Session session)
        {
            var current = session.Progress(Words.Of(WorkerRole.Scorer))
                .FindAll(at => at.Topic == topic.Name && at.Number < topic.Count && at.RulesRevision >= revision);
            return topic.Count - current.Count + current.Sum(partition => partition.Outdated);
        }
    }

    /// <returns>False where the scorers fell silent first.</returns>
    private static bool WhileScoring(Database database, Func<Session, long> countLeft, TimeSpan patience, IProgress<WorkProgress>? progress)
    {
        for (var most = 0L; ; Thread.Sleep(Polling))
        {
            var (left, silence) = database.Read(session => (countLeft(session), session.SilenceOf(Words.Of(WorkerRole.Scorer))));
            if (left == 0 || !(silence < patience))
                return left == 0;
            most = Math.Max(most, left);
            progress?.Report(new WorkProgress("Scoring", 1 - ((double)left / most)));
        }
    }

    private static bool IsAtWork(Session session, string role) => session.HasOwner(role) && session.SilenceOf(role) < Alive;

    private static UnavailableException Stopped(WorkerRole role) => new(
        $"No {Words.Of(role)} has been heard of for a minute. What was sent so far is applied when one runs again; importing the same files again "
            + "is harmless.");
}
