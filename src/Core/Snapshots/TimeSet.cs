using Survival.Core.Binary;

namespace Survival.Core.Snapshots;

/// <summary>
/// The times at which a signal was measured in one period. They are kept as gaps, each in the coarsest unit that divides it, so a reading
/// costs a byte or two. A gap of zero and a count say how often the gap before repeats. The first time out of order unpacks them into a sorted list.
/// </summary>
internal sealed class TimeSet
{
    private const int UnitBits = 2;
    private static readonly long[] Units = [1, TimeSpan.TicksPerMillisecond, TimeSpan.TicksPerSecond, TimeSpan.TicksPerMinute];

    private readonly ByteWriter _gaps = new(16);
    private List<long>? _unpacked;
    private long _last;

    // The last gap, where its bytes end, and how often it has repeated.
    private (long Gap, int End, long Repeats) _run;

    public bool Contains(long time) => time == _last || (time < _last && Unpack().BinarySearch(time) >= 0);

    /// <summary>Adds a time that the set does not contain.</summary>
    public void Add(long time)
    {
        if (time < _last)
            Unpack().Insert(~_unpacked!.BinarySearch(time), time);
        else if (_unpacked is not null)
            _unpacked.Add(time);
        else
            Append(time - _last);
        _last = Math.Max(_last, time);
    }

    public TimeSet Copy() => FromPacked(Packed(), _last);

    /// <summary>Equal sets have equal bytes.</summary>
    public ReadOnlySpan<byte> Packed()
    {
        if (_unpacked is not null)
        {
            _gaps.Clear();
            _run = default;
            var previous = 0L;
            foreach (var time in _unpacked)
            {
                Append(time - previous);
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
        for (var reader = new ByteReader(packed); !reader.AtEnd;)
        {
            set._run = ReadGap(ref reader) is not 0 and var gap
                ? (gap, packed.Length - reader.Remaining, 0)
                : set._run with { Repeats = reader.ReadCount() };
        }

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

    private void Append(long gap)
    {
        if (gap != _run.Gap)
        {
            WriteGap(_gaps, gap);
            _run = (gap, _gaps.Length, 0);
            return;
        }

        _gaps.CutTo(_run.End);
        WriteGap(_gaps, 0);
        _gaps.WriteCount(++_run.Repeats);
    }

    private List<long> Unpack()
    {
        if (_unpacked is not null)
            return _unpacked;
        _unpacked = [];
        var (time, gap) = (0L, 0L);
        for (var reader = new ByteReader(_gaps.Written); !reader.AtEnd;)
        {
            (gap, var times) = ReadGap(ref reader) is not 0 and var next ? (next, 1) : (gap, reader.ReadCount());
            for (; times > 0; times--)
                _unpacked.Add(time += gap);
        }

        return _unpacked;
    }
}
