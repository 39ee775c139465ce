namespace Survival.Models.SupportVectors;

/// <summary>
/// Rows of the kernel matrix, computed on demand; the one used longest ago makes way. Fits on the same points share one cache,
/// so a search over labels or targets pays for the kernel once. Not for several threads.
/// </summary>
internal sealed class KernelCache(RadialBasis basis, long budgetBytes = 100 << 20)
{
    // The solver holds two rows at a time.
    private readonly long _capacity = Math.Max(2, budgetBytes / (sizeof(float) * Math.Max(1L, basis.PaddedCount)));
    private readonly LinkedListNode<(int Index, float[] Row)>?[] _nodes = new LinkedListNode<(int, float[])>?[basis.Count];
    private readonly LinkedList<(int Index, float[] Row)> _byLastUse = new();

    public RadialBasis Basis => basis;

    /// <summary>K(point, every point). It stays valid while one more row is asked for.</summary>
    public float[] Row(int index)
    {
        if (_nodes[index] is { } node)
        {
            _byLastUse.Remove(node);
        }
        else
        {
            var row = _byLastUse.Count < _capacity ? GC.AllocateUninitializedArray<float>(basis.PaddedCount) : Evict();
            basis.Similarities(basis.Point(index), row);
            node = _nodes[index] = new((index, row));
        }

        _byLastUse.AddLast(node);
        return node.Value.Row;
    }

    private float[] Evict()
    {
        var (index, row) = _byLastUse.First!.Value;
        _byLastUse.RemoveFirst();
        _nodes[index] = null;
        return row;
    }
}
