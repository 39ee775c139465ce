using Survival.Core;

namespace Survival.Ingest.Sources;

/// <summary>Decompressed bytes, refused as soon as they outgrow a request's limit or any honest ratio.</summary>
internal sealed class Unpacked(Stream inflating, Func<long> packedBytes, ReadOptions options) : ReadStream
{
    // Telemetry packs 3 to 50 times. Deflate's best is about 1,000.
    private const int HighestRatio = 250;
    private long _total;

    public static void Check(long unpackedBytes, long packedBytes, ReadOptions options)
    {
        if (unpackedBytes <= Limits.RequestBytes)
            return;
        if (options.IsRequest)
            throw new LimitException(
                $"The request is larger than the limit of {Limits.RequestBytes >> 20} MiB after decompression. Send it in parts.");
        if (unpackedBytes / HighestRatio > packedBytes)
            throw new LimitException(
                $"{options.Source} unpacks to more than the limit of {HighestRatio} times its size. If it is sound, unpack it first.");
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            var count = inflating.Read(buffer);
            Check(_total += count, packedBytes(), options);
            return count;
        }
        catch (InvalidDataException damage)
        {
            throw new InputException($"{options.Source} is compressed, but damaged or cut short. Copy or export it again.", damage);
        }
    }

    protected override void Dispose(bool disposing)
    {
        inflating.Dispose();
        base.Dispose(disposing);
    }
}
