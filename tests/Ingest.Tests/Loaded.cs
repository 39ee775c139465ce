using System.Globalization;
using System.IO.Compression;
using System.Text;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.Ingest.Tests;

/// <summary>All that the record reader made of some bytes.</summary>
internal sealed class Loaded
{
    public static readonly ReadOptions Options = new("f", new DateTimeOffset(2026, 12, 1, 0, 0, 0, TimeSpan.Zero));

    public Loaded(IEnumerable<RecordBatch> batches, List<string>? notices = null)
    {
        Notices = notices ?? [];
        foreach (var batch in batches)
        {
            for (var i = 0; i < batch.Readings.Count; i++)
                Readings.Add(batch.Readings[i].ToReading());
            Orders.AddRange(batch.WorkOrders.Select(order => order.Record));
            Assets.AddRange(batch.Assets.Select(asset => asset.Record));
            Rejections.AddRange(batch.Rejections);
        }
    }

    public List<Reading> Readings { get; } = [];

    public List<WorkOrder> Orders { get; } = [];

    public List<AssetRecord> Assets { get; } = [];

    public List<Rejection> Rejections { get; } = [];

    public List<string> Notices { get; }

    /// <summary>A line a record, to compare with.</summary>
    public List<string> Lines =>
    [
        .. Readings.Select(Line),
        .. Orders.Select(order => Encoding.UTF8.GetString(RecordJson.Write(order))),
        .. Assets.Select(asset => $"{asset.Asset} {Words.Time(asset.InService)} {Pairs(asset.Attributes)}"),
        .. Rejections.Select(rejection => $"rejected {rejection.Line}: {rejection.Reason}"),
    ];

    public static Loaded From(string text, RecordKind kind = RecordKind.Telemetry, ReadOptions? options = null) =>
        From(Encoding.UTF8.GetBytes(text), kind, options);

    public static Loaded From(byte[] bytes, RecordKind kind = RecordKind.Telemetry, ReadOptions? options = null)
    {
        var notices = new List<string>();
        return new Loaded(RecordReader.Read(new MemoryStream(bytes), kind, (options ?? Options) with { Notice = notices.Add }), notices);
    }

    public static string Refusal(string text, RecordKind kind = RecordKind.Telemetry, ReadOptions? options = null) =>
        Assert.ThrowsAny<InputException>(() => From(text, kind, options)).Message;

    public static ReadOptions With(FileMapping mapping) => Options with { Mapping = mapping };

    public static string Line(Reading reading) => string.Create(
        CultureInfo.InvariantCulture,
        $"{reading.Asset} {reading.Time.UtcDateTime:yyyy-MM-dd HH:mm:ss.FFFFFFF} {Pairs(reading.Signals)} {Pairs(reading.Events)}").TrimEnd();

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private static string Pairs<T>(IReadOnlyDictionary<string, T> pairs) => string.Join(
        ' ', pairs.OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Key}={pair.Value}")));
}
