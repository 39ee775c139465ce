using Survival.Core;

namespace Survival.Refit.Forecasts;

/// <summary>A fleet's assets in random order: all of them, or as many as can be read while somebody waits.</summary>
internal sealed class AssetSample(FleetHistory history, int mostAssets, CancellationToken cancel)
{
    public const int MostAssets = 20_000;

    // The time goes on periods, so long histories mean fewer assets, down to a number that still tells something.
    private const long MostPeriods = 2_000_000;
    private const int FewestAssets = 1_000, BatchSize = 200;

    private int _read;

    /// <summary>Of the fleet that has been read.</summary>
    public double Share => _read == 0 ? 1 : (double)_read / history.Assets.Count;

    /// <summary>Reads the assets a batch at a time on all cores, and gives the results in a fixed order.</summary>
    public IEnumerable<List<T>> Batches<T>(Func<AssetHistory, IEnumerable<T>> read)
    {
        // Not every n-th asset: names often follow a pattern of sites or models.
        string[] assets = [.. history.Assets];
        new Random(1).Shuffle(assets);
        var periods = 0L;
        foreach (var batch in assets.Take(mostAssets).Chunk(BatchSize).TakeWhile(_ => periods < MostPeriods || _read < FewestAssets))
        {
            _read += batch.Length;
            yield return [.. batch.AsParallel().AsOrdered().WithCancellation(cancel).Select(history.Load).SelectMany(asset =>
            {
                Interlocked.Add(ref periods, asset.Snapshots.Count);
                return read(asset);
            })];
        }
    }
}
