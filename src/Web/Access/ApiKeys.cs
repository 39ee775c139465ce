using System.Security.Cryptography;
using System.Text;
using Survival.Core;

namespace Survival.Web.Access;

/// <summary>
/// The configured keys, known by their digests alone. So none can be logged, and the time that a look-up takes tells nothing about one.
/// </summary>
internal sealed class ApiKeys
{
    private readonly Dictionary<string, Scope> _byDigest = [];

    public int Count => _byDigest.Count;

    /// <param name="list">Such as <c>read:key,admin:key</c>. A key that is listed twice has both scopes.</param>
    public static ApiKeys Parse(string? list)
    {
        var keys = new ApiKeys();
        foreach (var (index, entry) in (list ?? "").Split([',', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Index())
        {
            // No part of a wrong entry is quoted, since any part may be the key.
            if (entry.Split(':', 2, StringSplitOptions.TrimEntries) is not [var word, { Length: > 0 } key]
                || Scopes.Parse(word.ToLowerInvariant()) is not (not Scope.None and var scope))
                throw new InputException($"Entry {index + 1} of SURVIVAL_API_KEYS is not scope:key, with the scope ingest, read or admin.");
            keys._byDigest[Digest(key)] = keys.ScopesOf(Digest(key)) | scope;
        }

        return keys;
    }

    public static string Digest(string key) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    public Scope ScopesOf(string digest) => _byDigest.GetValueOrDefault(digest);
}
