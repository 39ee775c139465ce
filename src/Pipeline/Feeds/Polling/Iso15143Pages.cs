using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Survival.Ingest.Feeds.Documents;
using Survival.Ingest.Feeds.Iso15143;
using Survival.Pipeline.Feeds.Http;

namespace Survival.Pipeline.Feeds.Polling;

/// <summary>
/// Walks ISO 15143-3's numbered pages. Vendors' links run in circles, name internal hosts and go on past the end, so no address is asked
/// twice, and a few pages in a row without anything new end the walk.
/// </summary>
internal static partial class Iso15143Pages
{
    public const string PageField = "{page}";
    private const string Accept = "application/json, application/xml;q=0.9, */*;q=0.1";
    private const int MostBarrenPages = 5;

    /// <summary>A snapshot has no history, so every poll reads all of it from page 1.</summary>
    public static async Task ReadFleetAsync(Poll poll, PollSettings settings, CancellationToken cancel)
    {
        var machines = new Dictionary<string, Node>();
        var (template, seen) = (FleetTemplate(poll.Intake.Feed.Url), new HashSet<string?>());
        bool IsNew(Node record)
        {
            var (asset, header) = (poll.Decoder.AssetOf(record), poll.Decoder.Format.Identity(record));
            if (asset is not null && header is not null && settings.FaultsUrl is not null)
                machines.TryAdd(asset, header);
            return seen.Add(header?.ToJson());
        }

        if (await WalkAsync(poll, template, IsNew, cancel) is { } missing)
            throw poll.Client.Refusal(missing);
        if (settings.FaultsUrl is not null)
            await FaultSeries.ReadAsync(poll, settings, machines, cancel);
    }

    /// <summary>The address of any page, from the API's base, its /Fleet, one of its pages, or an address with the field in it.</summary>
    public static string FleetTemplate(Uri url)
    {
        if (url.OriginalString.Contains(PageField, StringComparison.Ordinal))
            return url.OriginalString;
        var path = url.GetLeftPart(UriPartial.Path).TrimEnd('/');
        var fleet = FleetPath().Match(path) is { Success: true } match && url.AbsolutePath.Length > 1 ? match.Groups[1].Value : path + "/Fleet";
        return $"{fleet}/{PageField}{url.Query}";
    }

    /// <param name="isNew">Told of each record. Says whether this walk has not met it before.</param>
    /// <returns>The server's refusal of the first page, or null once all are stored.</returns>
    public static async Task<Reply?> WalkAsync(Poll poll, string template, Func<Node, bool> isNew, CancellationToken cancel)
    {
        var asked = new HashSet<Uri>();
        var (address, number, barren, isGuess) = ((Uri?)Page(template, 1), 1, 0, false);
        while (address is not null && barren < MostBarrenPages && asked.Add(address))
        {
            if (asked.Count > Poll.MostPages)
                throw new FeedException($"The server has more than the limit of {Poll.MostPages:N0} pages.");
            var reply = await poll.Client.GetAsync(address, Accept, cancel);
            if (asked.Count == 1 && !reply.IsSuccess && !reply.IsTransient)
                return reply;
            if (reply.Status == HttpStatusCode.NotFound || (isGuess && reply.Status == HttpStatusCode.BadRequest))
                break;

            var hasNew = false;
            var links = Iso15143Format.Links(await poll.StoreAsync(reply, record => hasNew |= isNew(record), cancel));
            barren = hasNew ? 0 : barren + 1;
            isGuess = !links.ContainsKey("next");
            if (links.TryGetValue("next", out var next))
                address = Follow(poll, template, reply.Address, next);
            else
                address = (links.Count == 0 ? hasNew : NumberOf(links.GetValueOrDefault("last")) > number) ? Page(template, number + 1) : null;
            number = NumberOf(address?.OriginalString) ?? number + 1;
        }

        return null;
    }

    /// <summary>
    /// A link may name another host, or be relative to the wrong folder, and still say which page is next. So where it has a number, that
    /// page is asked for at our own address. Only a link with a query of its own, which may hold a token for paging, is taken as it is.
    /// </summary>
    private static Uri? Follow(Poll poll, string template, Uri current, string link)
    {
        var linked = Uri.TryCreate(current, link, out var resolved) && poll.Client.IsOwn(resolved) ? resolved : null;
        if (linked is not { Query.Length: > 0 } && NumberOf(link) is { } number && template.Contains(PageField, StringComparison.Ordinal))
            return Page(template, number);
        if (linked is null)
            poll.Intake.Warn("A page links to another host than the configured one. The link was not followed, so later pages are missing.");
        return linked;
    }

    private static Uri Page(string template, int number) =>
        new(template.Replace(PageField, number.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal));

    private static int? NumberOf(string? link) =>
        link is not null && PageNumber().Match(link) is { Success: true } match
            ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex("^(.*/fleet)(/[0-9]+)?$", RegexOptions.IgnoreCase)]
    private static partial Regex FleetPath();

    [GeneratedRegex(@"^(?:[^?]*/)?([0-9]{1,6})/?(?:\?|$)")]
    private static partial Regex PageNumber();
}
