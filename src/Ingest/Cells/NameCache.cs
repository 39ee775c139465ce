using System.Diagnostics.CodeAnalysis;
using Survival.Core;

namespace Survival.Ingest.Cells;

/// <summary>Remembers what the bytes of a name came to, so that cleaning and checking it happens once. For one thread.</summary>
internal sealed class NameCache
{
    // Input chooses the names, so the cache starts afresh rather than grow without bound.
    private const int Capacity = 1 << 18;

    private readonly Dictionary<byte[], string>.AlternateLookup<ReadOnlySpan<byte>> _names =
        new Dictionary<byte[], string>(new SameBytes()).GetAlternateLookup<ReadOnlySpan<byte>>();

    public bool TryGet(ReadOnlySpan<byte> bytes, [NotNullWhen(true)] out string? name) => _names.TryGetValue(bytes, out name);

    public string Add(ReadOnlySpan<byte> bytes, string name)
    {
        if (_names.Dictionary.Count == Capacity)
            Clear();
        return bytes.Length > Limits.NameLength ? name : _names[bytes] = Names.Of(name);
    }

    public void Clear() => _names.Dictionary.Clear();

    private sealed class SameBytes : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
