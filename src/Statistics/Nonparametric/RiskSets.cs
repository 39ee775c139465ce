using Survival.Statistics.Numerics;

namespace Survival.Statistics.Nonparametric;

/// <summary>
/// Who is at risk at each failure time. Rows are sorted once by exit, failures first, and are then known by their position in that order.
/// The set at the k-th time is every position from <see cref="Starts"/>[k], less the late entrants from <see cref="LateStarts"/>[k].
/// </summary>
internal sealed class RiskSets
{
    public RiskSets(ReadOnlySpan<Lifetime> lives)
    {
        // Ages are not negative, so their bits sort as they do, and the sign bit makes room for the kind of exit.
        var keys = new ulong[lives.Length];
        var rows = new int[lives.Length];
        int count = 0, late = 0, failures = 0;
        for (var row = 0; row < lives.Length; row++)
        {
            ref readonly var life = ref lives[row];
            if (!life.WasAtRisk)
                continue;
            keys[count] = (BitConverter.DoubleToUInt64Bits(life.Exit) << 1) | (life.HasFailed ? 0ul : 1ul);
            rows[count++] = row;
            late += life.Entry > 0 ? 1 : 0;
            failures += life.HasFailed ? 1 : 0;
        }

        Array.Resize(ref rows, count);
        RadixSort.Sort(keys.AsSpan(0, count), rows);
        (Rows, TotalEvents) = (rows, failures);
        Exits = new double[count];
        List<int> starts = new(failures), events = new(failures);
        for (var position = 0; position < count; position++)
        {
            Exits[position] = BitConverter.UInt64BitsToDouble(keys[position] >> 1);
            if ((keys[position] & 1) == 1)
                continue;

            if (position > 0 && keys[position] == keys[position - 1])
            {
                events[^1]++;
                continue;
            }

            starts.Add(position);
            events.Add(1);
        }

        (Starts, Events) = ([.. starts], [.. events]);
        (LateEntries, LatePositions) = (new double[late], new int[late]);
        LateStarts = new int[Starts.Length];
        if (late > 0)
            SortLateEntrants(lives);
    }

    /// <summary>For each position, the row's index in the input.</summary>
    public int[] Rows { get; }

    public double[] Exits { get; }

    /// <summary>For each failure time, the position of its first failure. The others follow it.</summary>
    public int[] Starts { get; }

    public int[] Events { get; }

    public int TotalEvents { get; }

    /// <summary>The entry ages above 0, ascending.</summary>
    public double[] LateEntries { get; }

    public int[] LatePositions { get; }

    /// <summary>For each failure time, how many late entrants came before it.</summary>
    public int[] LateStarts { get; }

    public int Count => Rows.Length;

    public int TimeCount => Starts.Length;

    public double Time(int k) => Exits[Starts[k]];

    public int AtRisk(int k) => Count - Starts[k] - (LateEntries.Length - LateStarts[k]);

    public int AtRiskAtAge(double age) => Count - CountBelow(Exits, age) - (LateEntries.Length - CountBelow(LateEntries, age));

    public static int CountBelow(double[] ascending, double limit)
    {
        int low = 0, high = ascending.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = ascending[middle] < limit ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private void SortLateEntrants(ReadOnlySpan<Lifetime> lives)
    {
        for (int position = 0, late = 0; position < Count; position++)
        {
            if (lives[Rows[position]].Entry is > 0 and var entry)
                (LateEntries[late], LatePositions[late++]) = (entry, position);
        }

        Array.Sort(LateEntries, LatePositions);
        for (int k = 0, entered = 0; k < TimeCount; k++)
        {
            while (entered < LateEntries.Length && LateEntries[entered] < Time(k))
                entered++;
            LateStarts[k] = entered;
        }
    }
}
