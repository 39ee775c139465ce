using System.Numerics;

namespace Survival.Statistics.Numerics;

/// <summary>
/// Sorts keys with their items, most significant digit first. Sorting is most of the work of a large estimate, and comparing is much slower.
/// </summary>
internal static class RadixSort
{
    private const int MostDigitBits = 11;
    private const int FewKeys = 24;

    public static void Sort(Span<ulong> keys, Span<int> items) =>
        Sort(keys, items, GC.AllocateUninitializedArray<ulong>(keys.Length), GC.AllocateUninitializedArray<int>(keys.Length));

    /// <summary>A key that sorts as the number does.</summary>
    public static ulong KeyOf(double number)
    {
        var bits = BitConverter.DoubleToUInt64Bits(number + 0.0);
        return number < 0 ? ~bits : bits | (1ul << 63);
    }

    private static void Sort(Span<ulong> keys, Span<int> items, ulong[] spareKeys, int[] spareItems)
    {
        if (keys.Length <= FewKeys)
        {
            Insert(keys, items);
            return;
        }

        ulong least = ulong.MaxValue, most = 0;
        foreach (var key in keys)
            (least, most) = (Math.Min(least, key), Math.Max(most, key));
        if (least == most)
            return;

        // The digit is cut from the range that these keys really span, so bits that they share cost no pass.
        var digitBits = Math.Min(MostDigitBits, BitOperations.Log2((uint)keys.Length));
        var shift = Math.Max(0, BitOperations.Log2(most - least) + 1 - digitBits);
        Span<int> next = stackalloc int[(1 << digitBits) + 1];
        foreach (var key in keys)
            next[(int)((key - least) >> shift) + 1]++;
        for (var digit = 1; digit < next.Length; digit++)
            next[digit] += next[digit - 1];
        for (var i = 0; i < keys.Length; i++)
        {
            var place = next[(int)((keys[i] - least) >> shift)]++;
            (spareKeys[place], spareItems[place]) = (keys[i], items[i]);
        }

        spareKeys.AsSpan(0, keys.Length).CopyTo(keys);
        spareItems.AsSpan(0, keys.Length).CopyTo(items);
        var start = 0;
        foreach (var end in next)
        {
            if (end - start > 1)
                Sort(keys[start..end], items[start..end], spareKeys, spareItems);
            start = end;
        }
    }

    private static void Insert(Span<ulong> keys, Span<int> items)
    {
        for (var i = 1; i < keys.Length; i++)
        {
            var (key, item, place) = (keys[i], items[i], i);
            for (; place > 0 && keys[place - 1] > key; place--)
                (keys[place], items[place]) = (keys[place - 1], items[place - 1]);
            (keys[place], items[place]) = (key, item);
        }
    }
}
