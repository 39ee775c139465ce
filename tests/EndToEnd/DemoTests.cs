using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Survival.EndToEnd;

public class DemoTests
{
    [Fact]
    public async Task The_demo_proves_a_saving_then_alerts_and_replaces_parts_live_and_leaves_nothing_behind()
    {
        using var temporary = new TempFolder();
        var cancel = TestContext.Current.CancellationToken;
        var start = SurvivalProgram.StartInfo("demo", "--urls", "http://127.0.0.1:0", "--seconds", "300");
        (start.Environment["TMPDIR"], start.WorkingDirectory) = (temporary.Path, temporary.Path);
        using var demo = Process.Start(start)!;
        var errors = demo.StandardError.ReadToEndAsync(cancel);
        async Task<string> LineWith(string text)
        {
            while (await demo.StandardOutput.ReadLineAsync(cancel) is { } line)
            {
                if (line.Contains(text, StringComparison.Ordinal))
                    return line;
            }

            throw new InvalidOperationException($"The demo ended without printing '{text}'. {await errors}");
        }

        try
        {
            Assert.Matches(@"policy: [2-9]\d%", await LineWith("Saving over the best age policy"));
            var address = (await LineWith("Dashboard: ")).Split(' ')[1];
            await LineWith("DUE");
            await LineWith("it would have failed");

            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            var lives = JsonNode.Parse(await http.GetStringAsync($"{address}/v1/lives?limit=1000", cancel))!["lives"]!.AsArray();
            Assert.Equal(40 * 3, lives.Count);
            Assert.True(lives.Count(life => (string?)life!["state"] == "ok") > 80);
        }
        finally
        {
            using var interrupt = Process.Start("/bin/sh", ["-c", $"kill {demo.Id}"]);
            await demo.WaitForExitAsync(cancel);
        }

        await LineWith("came out on an alert");
        Assert.Equal(0, demo.ExitCode);
        Assert.Empty(Directory.GetFileSystemEntries(temporary.Path, "*survival*"));
    }
}
