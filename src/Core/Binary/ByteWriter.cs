using System.Buffers.Binary;
using System.Text;

namespace Survival.Core.Binary;

/// <summary>Writes the stored binary formats: little-endian doubles, variable-length integers and UTF-8. It can be cleared and used again.</summary>
internal sealed class ByteWriter(int capacity = 256)
{
    private byte[] _bytes = new byte[capacity];

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, Length);

    public byte[] ToArray() => Written.ToArray();

    public void Clear() => Length = 0;

    /// <summary>Takes back all that was written after the given length.</summary>
    public void CutTo(int length) => Length = Math.Min(Length, length);

    public void WriteByte(byte value) => Take(1)[0] = value;

    public void WriteBool(bool value) => WriteByte(value ? (byte)1 : (byte)0);

    public void WriteDouble(double value) => BinaryPrimitives.WriteDoubleLittleEndian(Take(sizeof(double)), value);

    public void WriteCount(long value) => WriteUnsigned((ulong)value);

    public void WriteUnsigned(ulong value)
    {
        for (; value >= 0x80; value >>= 7)
            WriteByte((byte)(value | 0x80));
        WriteByte((byte)value);
    }

    public void WriteLong(long value) => WriteUnsigned((ulong)((value << 1) ^ (value >> 63)));

    public void WriteBytes(ReadOnlySpan<byte> bytes)
    {
        WriteCount(bytes.Length);
        WriteRaw(bytes);
    }

    public void WriteRaw(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Take(bytes.Length));

    public void WriteDoubles(ReadOnlySpan<double> values)
    {
        WriteCount(values.Length);
        foreach (var value in values)
            WriteDouble(value);
    }

    /// <summary>Leaves out each value that has the same bits as its counterpart in <paramref name="like"/>, which may be shorter or empty.</summary>
    public void WriteDoublesLike(ReadOnlySpan<double> values, ReadOnlySpan<double> like)
    {
        var same = 0UL;
        for (var i = 0; i < Math.Min(like.Length, 64); i++)
            same |= BitConverter.DoubleToInt64Bits(values[i]) == BitConverter.DoubleToInt64Bits(like[i]) ? 1UL << i : 0;
        WriteUnsigned(same);
        for (var i = 0; i < values.Length; i++, same >>= 1)
        {
            if ((same & 1) == 0)
                WriteDouble(values[i]);
        }
    }

    public void WriteString(string text)
    {
        var length = Encoding.UTF8.GetByteCount(text);
        WriteCount(length);
        Encoding.UTF8.GetBytes(text, Take(length));
    }

    public void WriteOptionalString(string? text)
    {
        WriteBool(text is not null);
        if (text is not null)
            WriteString(text);
    }

    public void WriteOptionalLong(long? value)
    {
        WriteBool(value.HasValue);
        if (value.HasValue)
            WriteLong(value.Value);
    }

    public void WriteOptionalDouble(double? value)
    {
        WriteBool(value.HasValue);
        if (value.HasValue)
            WriteDouble(value.Value);
    }

    private Span<byte> Take(int length)
    {
        if (Length + length > _bytes.Length)
            Array.Resize(ref _bytes, Math.Max(Length + length, _bytes.Length + (_bytes.Length / 2) + 8));
        Length += length;
        return _bytes.AsSpan(Length - length, length);
    }
}
