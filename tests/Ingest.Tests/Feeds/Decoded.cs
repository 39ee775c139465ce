using System.Text;
using Survival.Contracts;
using Survival.Core.Records;
using Survival.Ingest.Feeds;

namespace Survival.Ingest.Tests.Feeds;

/// <summary>What came of a file or a message.</summary>
internal sealed class Decoded
{
    public static readonly DateTimeOffset Now = At("2027-01-01T00:00:00Z");

    public List<Reading> Readings { get; } = [];

    public List<AssetRecord> Assets { get; } = [];

    public List<Rejection> Rejections { get; } = [];

    /// <summary>The only reading, with nothing rejected.</summary>
    public Reading Only => Rejections.Count == 0 ? Assert.Single(Readings) : throw new InvalidOperationException(Rejections[0].Reason);

    public static DateTimeOffset At(string time) => DateTimeOffset.Parse(time, System.Globalization.CultureInfo.InvariantCulture);

    public static ReadOptions Options(string? format = null) => new("feed", Now) { Format = format };

    public static Decoded File(string text, ReadOptions? options = null, RecordKind kind = RecordKind.Telemetry) =>
        File(Encoding.UTF8.GetBytes(text), options, kind);

    public static Decoded File(byte[] bytes, ReadOptions? options = null, RecordKind kind = RecordKind.Telemetry)
    {
        var decoded = new Decoded();
        foreach (var batch in RecordReader.Read(new MemoryStream(bytes), kind, options ?? Options()))
            decoded.Add(batch);
        return decoded;
    }

    public static Decoded Message(FeedFormat format, string text) =>
        Message(new MessageDecoder(format, RecordKind.Telemetry), Encoding.UTF8.GetBytes(text));

    public static Decoded Message(MessageDecoder decoder, byte[] bytes, byte[]? header = null)
    {
        var (decoded, batch) = (new Decoded(), new RecordBatch());
        decoder.Read(bytes, 7, Now, batch, header);
        Assert.True(batch.Readings.Uncommitted.IsEmpty);
        decoded.Add(batch);
        return decoded;
    }

    public static void HasSignals(Reading reading, params (string Name, double Value)[] expected)
    {
        foreach (var (name, value) in expected)
            Assert.Equal(value, Assert.Contains(name, reading.Signals), 1e-12 * Math.Abs(value));
    }

    public static void Is(Reading reading, string asset, string time, params (string Name, double Value)[] signals)
    {
        Assert.Equal((asset, At(time)), (reading.Asset, reading.Time));
        Assert.Equal(signals.Select(signal => signal.Name).Order(), reading.Signals.Keys.Order());
        HasSignals(reading, signals);
    }

    private void Add(RecordBatch batch)
    {
        for (var i = 0; i < batch.Readings.Count; i++)
            Readings.Add(batch.Readings[i].ToReading());
        Assets.AddRange(batch.Assets.Select(asset => asset.Record));
        Rejections.AddRange(batch.Rejections);
    }
}
