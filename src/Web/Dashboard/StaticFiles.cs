using System.Security.Cryptography;
using System.Text;
using Survival.Reports;
using Survival.Web.Access;

namespace Survival.Web.Dashboard;

/// <summary>A file that is built into the assembly. Its link changes with its content, so browsers may keep it for ever.</summary>
internal sealed class StaticFile(string name, string contentType, string text)
{
    private readonly byte[] _bytes = Encoding.UTF8.GetBytes(text);

    public string Link { get; } = $"static/{name}?v={Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 6)}";

    public void Map(IEndpointRouteBuilder routes) => routes.MapGet($"/static/{name}", context =>
    {
        // During an upgrade, a page from a new replica may ask an old one for its file.
        if (Link.EndsWith($"?v={context.Request.Query["v"]}", StringComparison.Ordinal))
            context.Response.Headers.CacheControl = "public, max-age=31536000, immutable";
        (context.Response.ContentType, context.Response.ContentLength) = ($"{contentType}; charset=utf-8", _bytes.Length);
        return context.Response.Body.WriteAsync(_bytes).AsTask();
    }).Needs(Scope.None);
}

internal static class StaticFiles
{
    public static StaticFile Styles { get; } =
        new("dashboard.css", "text/css", StyleSheets.Charts + Read("frame.css") + Read("parts.css") + Read("pages.css"));

    public static StaticFile Script { get; } = new("dashboard.js", "text/javascript", Read("dashboard.js"));

    public static StaticFile Icon { get; } = new("icon.svg", "image/svg+xml", Read("icon.svg"));

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(StaticFiles).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
