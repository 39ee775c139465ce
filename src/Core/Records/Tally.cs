namespace Survival.Core.Records;

/// <summary>Where a reason applies.</summary>
internal sealed record RejectionReason(string? File, long? Line, string Reason);

/// <summary>What became of the records of an import or a request. As JSON it is their report.</summary>
internal sealed class Tally
{
    public const int MostReasons = 20;

    private readonly List<RejectionReason> _reasons = [];
    private readonly List<string> _warnings = [];

    public long Accepted { get; set; }

    public long Repeated { get; set; }

    public long Rejected { get; set; }

    /// <summary>Single values set aside from readings that were otherwise kept.</summary>
    public long DroppedValues { get; set; }

    /// <summary>The first reasons. Storage keeps them all.</summary>
    public IReadOnlyList<RejectionReason> Reasons => _reasons;

    /// <summary>Records that were stored but will have no effect until the user does something.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    public void Count(Rejection rejection)
    {
        if (rejection.Scope == RejectionScope.Record)
            Rejected++;
        else
            DroppedValues++;
        Explain(new RejectionReason(rejection.File, rejection.Line, rejection.Reason));
    }

    /// <summary>Counts what scoring found in records that had been counted as accepted.</summary>
    public void Count(string asset, Finding finding, string? file = null, long? line = null)
    {
        if (finding.Kind == FindingKind.MeterReset)
            return;
        if (finding.Kind == FindingKind.Misdated)
        {
            var readings = Math.Min(finding.Readings, Accepted);
            (Accepted, Rejected) = (Accepted - readings, Rejected + readings);
        }
        else
        {
            DroppedValues++;
        }

        Explain(new RejectionReason(file, line, $"{asset}: {finding.Reason}"));
    }

    public void Warn(string warning)
    {
        if (_warnings.Count < MostReasons && !_warnings.Contains(warning))
            _warnings.Add(warning);
    }

    private void Explain(RejectionReason reason)
    {
        if (_reasons.Count < MostReasons)
            _reasons.Add(reason);
    }
}
