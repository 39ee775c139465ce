using System.Runtime.InteropServices;

namespace Survival.Ingest.Cells;

/// <summary>Tells the two passes through the hour that repeats in autumn apart, by the order of each series' readings.</summary>
internal sealed class RepeatedHour
{
    private readonly Dictionary<(string Asset, string? Series), (long Time, long Step)> _last = [];

    /// <summary>Call it for every reading, in the file's order. The file may run oldest or newest first.</summary>
    /// <param name="series">The signal or event code, where several rows of an asset share a time.</param>
    public long Choose(string asset, string? series, (long Earlier, long Later) times)
    {
        ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(_last, (asset, series), out var known);
        var time = times.Earlier;
        if (known && times.Earlier != times.Later)
        {
            var shift = times.Later - times.Earlier;
            var backwards = last.Step < 0 || (last.Step == 0 && last.Time > times.Later);
            var (first, second) = backwards ? (times.Later, times.Earlier) : times;
            var passed = backwards ? first > last.Time : first < last.Time;

            // The same time again is the second pass in hourly data, and a repeat in any other.
            var hourly = first == last.Time && (last.Step == 0 || Math.Abs(last.Step) == shift);
            time = passed || hourly ? second : first;
        }

        if (!known || time != last.Time)
            last = (time, known ? time - last.Time : 0);
        return time;
    }
}
