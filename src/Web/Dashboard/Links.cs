using System.Globalization;

namespace Survival.Web.Dashboard;

/// <summary>
/// Every page lies directly under the root and takes names in its query. So links are relative and hold behind any path prefix, and no browser or
/// proxy tidies a name such as <c>a/../b</c>.
/// </summary>
internal static class Links
{
    public const string Fleet = "./";

    public static string Asset(string name) => To("asset", ("name", name));

    public static string Component(string name) => To("component", ("name", name));

    /// <summary>Parameters that are null are left out.</summary>
    public static string To(string page, params (string Name, object? Value)[] parameters)
    {
        var given = parameters.Where(parameter => parameter.Value is not null)
            .Select(parameter => $"{parameter.Name}={Uri.EscapeDataString(Convert.ToString(parameter.Value, CultureInfo.InvariantCulture)!)}");
        return string.Join('&', given) is { Length: > 0 } query ? $"{page}?{query}" : page;
    }

    /// <summary>The page of a request, without its query.</summary>
    public static string PageOf(HttpRequest request) => request.Path.Value is ['/', _, ..] path ? path[1..] : Fleet;

    /// <summary>A link that came from the browser, if it stays within the dashboard; otherwise the first page.</summary>
    public static string Local(string? link) =>
        link?.Split('?', 2) is [var page, ..] && (page == Fleet || (page != "" && page.All(char.IsAsciiLetterLower)))
            && link.All(letter => letter is > ' ' and <= '~')
            ? link
            : Fleet;
}
