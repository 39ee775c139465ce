using Survival.Core.Binary;

namespace Survival.Core.Snapshots;

/// <summary>
/// The times at which a signal was measured in one period. They are kept as gaps, each in the coarsest unit that divides it, so a reading
/// a minute costs one byte. The first time out of order unpacks them into a sorted list.
/// </summary>
internal sealed class TimeSet
{
    private const int UnitBits = 2;
    private static readonly long[] Units = [1, TimeSpan.TicksPerMillisecond, TimeSpan.TicksPerSecond, TimeSpan.TicksPerMinute];

    private readonly ByteWriter _gaps = new(16);
    private List<long>? _unpacked;
    private long _last;

    public bool Contains(long time) => time == _last || (time < _last && Unpack().BinarySearch(time) >= 0);

    /// <summary>Adds a time that the set does not contain.</summary>
    public void Add(long time)
    {
        if (time < _last)
            Unpack().Insert(~_unpacked!.BinarySearch(time), time);
        else if (_unpacked is not null)
            _unpacked.Add(time);
        else
            WriteGap(_gaps, time - _last);
        _last = Math.Max(_last, time);
    }

    public TimeSet Copy() => FromPacked(Packed(), _last);

    /// <summary>Equal sets have equal bytes.</summary>
    public ReadOnlySpan<byte> Packed()
    {
        if (_unpacked is not null)
        {
            _gaps.Clear();
            var previous = 0L;
            foreach (var time in _unpacked)
            {
                WriteGap(_gaps, time - previous);
                previous = time;
            }

            _unpacked = null;
        }

        return _gaps.Written;
    }

    public static TimeSet FromPacked(ReadOnlySpan<byte> packed, long last)
    {
        var set = new TimeSet { _last = last };
        set._gaps.WriteRaw(packed);
        return set;
    }

    public static void WriteGap(ByteWriter writer, long gap)
    {
        var (count, unit) = gap % TimeSpan.TicksPerMinute == 0 ? (gap / TimeSpan.TicksPerMinute, 3UL)
            : gap % TimeSpan.TicksPerSecond == 0 ? (gap / TimeSpan.TicksPerSecond, 2UL)
            : gap % TimeSpan.TicksPerMillisecond == 0 ? (gap / TimeSpan.TicksPerMillisecond, 1UL)
            : (gap, 0UL);
        writer.WriteUnsigned(((ulong)count << UnitBits) | unit);
    }

    public static long ReadGap(ref ByteReader reader)
    {
        var coded = reader.ReadUnsigned();
        return (long)(coded >> UnitBits) * Units[coded & ((1 << UnitBits) - 1)];
    }

    private List<long> Unpack()
    {
        if (_unpacked is not null)
            return _unpacked;
        _unpacked = [];
        var time = 0L;
        for (var reader = new ByteReader(_gaps.Written); !reader.AtEnd;)
            _unpacked.Add(time += ReadGap(ref reader));
        return _unpacked;
    }
}
