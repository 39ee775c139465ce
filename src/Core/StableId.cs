using System.Security.Cryptography;
using System.Text;

namespace Survival.Core;

/// <summary>An id that every process derives alike from the same facts. Ids are stored and sent out, so the derivation must never change.</summary>
internal static class StableId
{
    /// <returns>A version 8 UUID from the SHA-256 of the parts.</returns>
    public static string Of(params ReadOnlySpan<string?> parts)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts)));
        hash[6] = (byte)((hash[6] & 0x0F) | 0x80);
        hash[8] = (byte)((hash[8] & 0x3F) | 0x80);
        return new Guid(hash.AsSpan(0, 16), bigEndian: true).ToString();
    }
}
