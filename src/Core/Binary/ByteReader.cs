using System.Buffers.Binary;
using System.Text;

namespace Survival.Core.Binary;

/// <summary>Reads what <see cref="ByteWriter"/> wrote. Bytes that end early throw <see cref="InvalidDataException"/>.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public readonly bool AtEnd => _rest.IsEmpty;

    public readonly int Remaining => _rest.Length;

    /// <summary>Reads the format version that every stored value begins with.</summary>
    public int ReadVersion(int newest, string what)
    {
        var version = ReadByte();
        return version >= 1 && version <= newest
            ? version
            : throw new InvalidDataException($"This {what} has format version {version}, and this release reads up to {newest}. Upgrade survival.");
    }

    public byte ReadByte() => Take(1)[0];

    public bool ReadBool() => ReadByte() != 0;

    public double ReadDouble() => BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));

    public long ReadCount() => (long)ReadUnsigned();

    /// <summary>The number of items that follow, each of at least one byte.</summary>
    public int ReadLength()
    {
        var length = ReadUnsigned();
        return length <= (ulong)_rest.Length ? (int)length : throw Truncated();
    }

    public ulong ReadUnsigned()
    {
        ulong value = 0;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = ReadByte();
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }

        throw Truncated();
    }

    public long ReadLong()
    {
        var value = ReadUnsigned();
        return (long)(value >> 1) ^ -(long)(value & 1);
    }

    public ReadOnlySpan<byte> ReadBytes() => Take(ReadLength());

    public double[] ReadDoubles()
    {
        var length = ReadLength();
        var values = length == 0 ? [] : new double[length];
        for (var i = 0; i < values.Length; i++)
            values[i] = ReadDouble();
        return values;
    }

    /// <summary>Reads what <see cref="ByteWriter.WriteDoublesLike"/> wrote.</summary>
    public void ReadDoublesLike(scoped Span<double> values, scoped ReadOnlySpan<double> like)
    {
        var same = ReadUnsigned();
        for (var i = 0; i < values.Length; i++, same >>= 1)
            values[i] = (same & 1) == 1 && i < like.Length ? like[i] : ReadDouble();
    }

    public string ReadString() => Encoding.UTF8.GetString(ReadBytes());

    /// <summary>Reads a string that recurs, such as a signal's name, without allocating it again.</summary>
    public string ReadName() => Names.Of(ReadBytes());

    public string? ReadOptionalString() => ReadBool() ? ReadString() : null;

    public long? ReadOptionalLong() => ReadBool() ? ReadLong() : null;

    public double? ReadOptionalDouble() => ReadBool() ? ReadDouble() : null;

    private ReadOnlySpan<byte> Take(int length)
    {
        if (length > _rest.Length)
            throw Truncated();
        var taken = _rest[..length];
        _rest = _rest[length..];
        return taken;
    }

    private static InvalidDataException Truncated() => new("The stored bytes are damaged or cut short.");
}
