using Survival.Core;

namespace Survival.Ingest.Feeds.Confluent;

/// <summary>Avro's binary encoding. Every length is checked against the bytes that are left before anything is allocated.</summary>
internal ref struct AvroInput(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public readonly bool IsAtEnd => _rest.IsEmpty;

    public static InputException Mismatch(string what) => new($"The Avro message does not fit its schema: {what}.");

    public ReadOnlySpan<byte> Take(long length)
    {
        if (length < 0 || length > _rest.Length)
            throw Mismatch("it ends too early");
        var taken = _rest[..(int)length];
        _rest = _rest[(int)length..];
        return taken;
    }

    public ReadOnlySpan<byte> Bytes() => Take(Long());

    /// <summary>A zigzag number in groups of seven bits.</summary>
    public long Long()
    {
        ulong bits = 0;
        for (var shift = 0; shift < 70; shift += 7)
        {
            var next = Take(1)[0];
            bits |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
                return (long)(bits >> 1) ^ -(long)(bits & 1);
        }

        throw Mismatch("a number is too long");
    }

    public int Index(int count) => Long() is >= 0 and var index && index < count ? (int)index : throw Mismatch("a union or enum has no such member");

    /// <summary>How many items the next block of an array or map has. A negative count is followed by the block's size.</summary>
    public long BlockCount()
    {
        var count = Long();
        if (count >= 0)
            return count;
        Long();
        return count == long.MinValue ? long.MaxValue : -count;
    }
}
