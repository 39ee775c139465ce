using System.Text;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.Ingest.Tests;

/// <summary>A reader that has seen a message's names takes a short cut. A new one cannot, so it is the oracle.</summary>
public sealed class UsualMessageTests
{
    private const string Damage = "\"\\{}[]:,. \t\n\0-+0019eEx/";

    [Theory]
    [InlineData("""{"asset":"T1","time":"2026-01-01T00:00:00Z","signals":{"heat":91.5,"load":-3,"oil":0.25,"hours":10}}""")]
    [InlineData("""{"asset": "T1", "time": "2026-01-01T00:00:00Z", "signals": {"heat": 0, "l\u00f6ad": 1234567890.1234567}}""")]
    public void A_message_like_the_last_reads_as_it_would_alone_however_it_is_damaged(string usual) => Seeded.Cases(3000, random =>
    {
        var changed = new StringBuilder(usual);
        for (var edits = random.Next(3); edits > 0; edits--)
        {
            var at = random.Next(changed.Length);
            changed.Remove(at, random.Next(2)).Insert(at, $"{Damage[random.Next(Damage.Length)]}", random.Next(2));
        }

        var used = new MessageReader();
        Read(used, usual);
        Assert.Equal(Read(new MessageReader(), changed.ToString()), Read(used, changed.ToString()));
    });

    private static string Read(MessageReader reader, string message)
    {
        var batch = new RecordBatch();
        reader.Read(Encoding.UTF8.GetBytes(message), RecordKind.Telemetry, line: 1, new DateTimeOffset(2026, 6, 1, 0, 0, 0, TimeSpan.Zero), batch);
        return Json.Write(new { Readings = Enumerable.Range(0, batch.Readings.Count).Select(i => batch.Readings[i].ToReading()), batch.Rejections });
    }
}
