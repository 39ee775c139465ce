namespace Survival.Web.Access;

/// <summary>What a caller may do.</summary>
[Flags]
internal enum Scope
{
    None = 0,

    /// <summary>Send records.</summary>
    Ingest = 1,

    /// <summary>See everything.</summary>
    Read = 2,

    /// <summary>Both, and also acknowledge, refit and promote.</summary>
    Admin = 4 | Ingest | Read,
}

/// <summary>Who is asking.</summary>
/// <param name="Name">Null for a key, and where no key is needed.</param>
internal sealed record Caller(Scope Scopes, string? Name = null, bool IsSignedIn = false)
{
    public bool May(Scope scope) => Scopes.HasFlag(scope);
}

/// <summary>The scope that a route asks for.</summary>
internal sealed record NeededScope(Scope Scope);

internal static class Scopes
{
    public static Scope Parse(string word) => word switch
    {
        "ingest" => Scope.Ingest,
        "read" => Scope.Read,
        "admin" => Scope.Admin,
        _ => Scope.None,
    };

    /// <summary>The scope that a caller lacks for a route.</summary>
    public static string Name(Scope needed, Caller caller) =>
        needed == Scope.Admin ? "admin" : (needed & ~caller.Scopes).HasFlag(Scope.Read) ? "read" : "ingest";

    public static IEndpointConventionBuilder Needs(this IEndpointConventionBuilder route, Scope scope) => route.WithMetadata(new NeededScope(scope));
}
