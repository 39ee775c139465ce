using System.Collections.Concurrent;
using System.Text;

namespace Survival.Core;

/// <summary>One string object for each name that recurs, so that reading it again allocates nothing and comparing it is one instruction.</summary>
internal static class Names
{
    // Input chooses the names, so the pool starts afresh rather than grow without bound.
    private const int Capacity = 1 << 19;

    private static readonly ConcurrentDictionary<string, string> Pool = new(StringComparer.Ordinal);
    private static readonly ConcurrentDictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> Lookup =
        Pool.GetAlternateLookup<ReadOnlySpan<char>>();
    private static int _added;

    public static string Of(ReadOnlySpan<char> text)
    {
        if (Lookup.TryGetValue(text, out var name))
            return name;
        name = text.ToString();
        if (name.Length > Limits.NameLength)
            return name;
        if (Interlocked.Increment(ref _added) % Capacity == 0)
            Pool.Clear();
        return Pool.GetOrAdd(name, name);
    }

    public static string Of(ReadOnlySpan<byte> utf8)
    {
        if (utf8.Length > Limits.NameLength)
            return Encoding.UTF8.GetString(utf8);
        Span<char> text = stackalloc char[utf8.Length];
        return Of(text[..Encoding.UTF8.GetChars(utf8, text)]);
    }
}
