using Survival.Core;

namespace Survival.Refit.Forecasts;

/// <summary>All of a fleet's assets, or a random sample where there are too many to read while somebody waits.</summary>
internal sealed class AssetSample
{
    public const int UsualSize = 5_000;

    private readonly FleetHistory _history;
    private readonly string[] _assets;

    public AssetSample(FleetHistory history, int most)
    {
        // Not every n-th asset: names often follow a pattern of sites or models.
        string[] assets = [.. history.Assets];
        if (assets.Length > most)
            new Random(1).Shuffle(assets);
        (_history, _assets) = (history, assets[..Math.Min(most, assets.Length)]);
    }

    public double Share => _assets.Length == 0 ? 1 : (double)_assets.Length / _history.Assets.Count;

    /// <summary>Reads the assets on all cores, and gives the results in a fixed order.</summary>
    public List<T> Read<T>(Func<AssetHistory, IEnumerable<T>> read, CancellationToken cancel) =>
        [.. _assets.AsParallel().AsOrdered().WithCancellation(cancel).SelectMany(asset => read(_history.Load(asset)))];
}
