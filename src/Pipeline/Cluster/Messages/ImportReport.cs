using Survival.Core;
using Survival.Core.Records;
using Survival.Storage;
using Survival.Storage.Postgres;

namespace Survival.Pipeline.Cluster.Messages;

internal sealed record AssetFinding(string Asset, Finding Finding);

/// <summary>What one flush of one worker has to tell an import. It is stored with that flush, so nothing is counted twice.</summary>
internal sealed record ImportReport
{
    public long Accepted { get; init; }

    public long Repeated { get; init; }

    public long Rejected { get; init; }

    public long DroppedValues { get; init; }

    public IReadOnlyList<RejectionReason> Reasons { get; init; } = [];

    public IReadOnlyList<AssetFinding> Findings { get; init; } = [];

    public static ImportReport Of(Tally tally) =>
        new()
        {
            Accepted = tally.Accepted,
            Repeated = tally.Repeated,
            Rejected = tally.Rejected,
            DroppedValues = tally.DroppedValues,
            Reasons = tally.Reasons,
        };

    /// <summary>Adds all of an import's reports to what the import counted itself.</summary>
    public static void AddAll(Session session, long import, Tally tally)
    {
        var reports = session.Reports(import).ConvertAll(Json.Read<ImportReport>);
        Add(reports, tally);

        // A finding takes its readings off the accepted ones, so those are counted first.
        foreach (var (asset, finding) in reports.SelectMany(report => report.Findings))
            tally.Count(asset, finding);
    }

    public static void Add(IReadOnlyList<ImportReport> reports, Tally tally)
    {
        var (rejected, dropped) =
            (tally.Rejected + reports.Sum(report => report.Rejected), tally.DroppedValues + reports.Sum(report => report.DroppedValues));
        foreach (var reason in reports.SelectMany(report => report.Reasons).OrderBy(reason => reason.File, StringComparer.Ordinal)
            .ThenBy(reason => reason.Line))
            tally.Count(new Rejection(RecordKind.Telemetry, reason.File, reason.Line, reason.Reason));
        tally.Accepted += reports.Sum(report => report.Accepted);
        tally.Repeated += reports.Sum(report => report.Repeated);
        (tally.Rejected, tally.DroppedValues) = (rejected, dropped);
    }

    public void Store(Session session, long import) => session.AddReport(import, Json.Write(this));
}
