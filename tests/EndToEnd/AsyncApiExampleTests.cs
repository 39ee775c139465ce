using System.Text;
using Survival.Core.Records;
using Survival.Ingest;

namespace Survival.EndToEnd;

public class AsyncApiExampleTests
{
    [Theory]
    [InlineData("vehicleTelemetry", nameof(RecordKind.Telemetry))]
    [InlineData("maintenance", nameof(RecordKind.Maintenance))]
    [InlineData("assets", nameof(RecordKind.Assets))]
    public async Task Each_example_of_input_fits_its_schema_and_is_accepted(string channel, string kind)
    {
        foreach (var json in AsyncApiDocument.MessageOf(channel)["examples"]!.AsArray().Select(example => example!["payload"]!.ToJsonString()))
        {
            var batch = new RecordBatch();
            new MessageReader(null).Read(Encoding.UTF8.GetBytes(json), Enum.Parse<RecordKind>(kind), line: 1, DateTimeOffset.UtcNow, batch);

            Assert.Empty(batch.Rejections);
            Assert.Equal(1, batch.Count);
            await AsyncApiDocument.AssertMatchesAsync(channel, "payload", json);
        }
    }
}
