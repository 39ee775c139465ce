using System.Buffers;
using System.Text;
using Microsoft.AspNetCore.Http.Extensions;
using Survival.Core;

namespace Survival.Web.Dashboard.Pages;

/// <summary>The fleet page's list, whole, as CSV: the columns of <c>status --csv</c>, and a link to each asset.</summary>
internal static class FleetDownload
{
    public static async Task WriteAsync(View view)
    {
        var (request, response) = (view.Call.Context.Request, view.Call.Context.Response);
        var root = UriHelper.BuildAbsolute(request.Scheme, request.Host, request.PathBase, "/");

        // Read first and send after, so that a slow download holds no transaction open.
        var lines = view.Call.Read(session => FleetPage.RankingOf(view).Read(session, 0, long.MaxValue, life =>
            Encoding.UTF8.GetBytes($"{LifeCsv.Lines([life]).Last()},{LifeCsv.Text(root + Links.Asset(life.Asset))}\r\n")));
        response.ContentType = "text/csv; charset=utf-8";
        response.Headers.ContentDisposition = $"attachment; filename=\"lives-{view.Local(view.Now, "yyyy-MM-dd")}.csv\"";

        // Excel takes a file for UTF-8 only if it begins with a byte-order mark.
        await response.WriteAsync($"\uFEFF{LifeCsv.Lines([]).Single()},link\r\n", view.Call.Aborted);
        foreach (var chunk in lines.Chunk(256))
        {
            foreach (var line in chunk)
                response.BodyWriter.Write(line);
            await response.BodyWriter.FlushAsync(view.Call.Aborted);
        }
    }
}
