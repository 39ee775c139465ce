using System.Globalization;
using Survival.Core;
using Survival.Pipeline;
using Survival.Storage;
using Survival.Storage.Tables;
using Survival.Web.Hosting;

namespace Survival.Web.Api;

/// <summary>One request, with its parameters checked as they are read. An empty parameter counts as absent.</summary>
internal sealed class Call(HttpContext context)
{
    public const int LargestPage = 1000;

    public HttpContext Context { get; } = context;

    public FleetStore Store => Service<FleetStore>();

    public DateTimeOffset Now => Store.Clock.GetUtcNow();

    public CancellationToken Aborted => Context.RequestAborted;

    public T Service<T>()
        where T : notnull => Context.RequestServices.GetRequiredService<T>();

    public T Read<T>(Func<Session, T> query) => Store.Database.Read(query);

    public string? Text(string name) => Context.Request.Query[name] switch
    {
        [] or [""] => null,
        [var text] => Checked(name, text!),
        _ => throw new InputException($"Give {name} only once."),
    };

    /// <summary>
    /// A name in the path. Some clients and proxies rewrite names such as <c>..</c> there, so the parameter <c>name</c> overrides it.
    /// </summary>
    public string Segment(string name) => Text("name") ?? Checked(name, Uri.UnescapeDataString(Context.GetRouteValue(name) as string ?? ""));

    public TEnum? Choice<TEnum>(string name)
        where TEnum : struct, Enum => Text(name) is not { } word
        ? null
        : Words.Parse<TEnum>(word)
        ?? throw new InputException($"{name} must be one of {string.Join(", ", Enum.GetValues<TEnum>().Select(Words.Of))}, not '{word}'.");

    public int? Number(string name, int least, int most) => Text(name) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most => number,
        var text => throw new InputException($"{name} must be a whole number from {least} up to the limit of {most:N0}, not '{text}'."),
    };

    public int Limit(int usual = 100) => Number("limit", 1, LargestPage) ?? usual;

    /// <summary>A cursor that is a number. Callers are told only to hand it back.</summary>
    public long? NumberCursor() => Text("cursor") switch
    {
        null => null,
        var text when long.TryParse(text, CultureInfo.InvariantCulture, out var number) => number,
        _ => throw new InputException("That cursor is not one of ours. Pass the `next` of the previous page unchanged, or leave it out."),
    };

    /// <summary>The asset that the route names.</summary>
    public string Asset()
    {
        var asset = Segment("asset");
        return Read(session => session.HasAsset(asset))
            ? asset
            : throw RefusedException.NotFound($"No record names an asset '{asset}'. Names are case-sensitive.");
    }

    /// <summary>The component that the route names.</summary>
    public string Component()
    {
        var (component, known) = (Segment("component"), Store.Rules().Fleet.Components);
        return known.ContainsKey(component) ? component : throw RefusedException.NotFound(known.Count == 0
            ? "No fleet file with components is stored. Store one with `survival import --fleet fleet.yaml`."
            : $"The fleet file has no component '{component}'. It has: {string.Join(", ", known.Keys)}.");
    }

    // A cursor holds three names.
    private static string Checked(string name, string text) =>
        text.Length > Limits.NameLength && name is not ("cursor" or "to" or "correct")
            ? throw new InputException($"{name} is longer than the limit of {Limits.NameLength} characters a name.")
        : text.Contains('\0', StringComparison.Ordinal) ? throw new InputException($"{name} contains a NUL character.")
        : text;
}
