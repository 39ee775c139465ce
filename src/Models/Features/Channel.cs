using Survival.Core.Snapshots;
using Survival.Models.Lives;

namespace Survival.Models.Features;

internal enum ChannelKind
{
    /// <summary>A gauge's mean in the period.</summary>
    Level,

    /// <summary>A gauge's standard deviation in the period.</summary>
    Spread,

    /// <summary>The share of a gauge's readings that fell in one bin.</summary>
    Bin,

    /// <summary>What a counter gained.</summary>
    Gain,

    /// <summary>How often an event code occurred.</summary>
    Event,
}

/// <summary>One number that a period gives to the feature fold. It is NaN where the period does not tell it.</summary>
/// <param name="From">A bin's lower edge, if it has one.</param>
/// <param name="To">A bin's upper edge, if it has one.</param>
internal readonly record struct Channel(ChannelKind Kind, string Signal, double? From = null, double? To = null)
{
    // Leaves room for sums and ratios within single precision.
    private const double Largest = 1e18;

    public static IComparer<Channel> Order { get; } = Comparer<Channel>.Create((a, b) =>
        a.Kind != b.Kind ? a.Kind.CompareTo(b.Kind)
        : a.Signal != b.Signal ? string.CompareOrdinal(a.Signal, b.Signal)
        : (a.From, a.To).CompareTo((b.From, b.To)));

    public static Channel OfBin(SignalSummary summary, int bin) =>
        new(ChannelKind.Bin, summary.Name, bin > 0 ? summary.BinEdges[bin - 1] : null, bin < summary.BinEdges.Length ? summary.BinEdges[bin] : null);

    /// <summary>Training keeps its values in single precision, so live scoring rounds them alike.</summary>
    public static float Rounded(double value) => (float)Math.Clamp(value, -Largest, Largest);

    public float Read(LifePeriod period)
    {
        if (Kind == ChannelKind.Event)
            return Rounded(period.Snapshot.EventCount(Signal));
        if (Kind != ChannelKind.Gain)
            return period.Snapshot.Signal(Signal) is { } summary ? Read(summary) : float.NaN;
        foreach (var counter in period.Counters)
        {
            if (counter.Name == Signal)
                return Rounded(counter.Gain);
        }

        return float.NaN;
    }

    public float Read(SignalSummary gauge)
    {
        if (Kind == ChannelKind.Level)
            return Rounded(gauge.Mean);
        if (Kind == ChannelKind.Spread)
            return gauge.Count > 1 ? Rounded(gauge.Spread) : float.NaN;
        for (var bin = 0; bin < gauge.BinCounts.Length; bin++)
        {
            if (OfBin(gauge, bin) == this)
                return (float)gauge.BinCounts[bin] / gauge.Count;
        }

        return float.NaN;
    }
}
