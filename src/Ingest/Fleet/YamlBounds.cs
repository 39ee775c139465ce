using Survival.Core;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Survival.Ingest.Fleet;

/// <summary>Loading YAML recurses and walks through aliases, so its depth and its size with the aliases written out are checked first.</summary>
internal sealed class YamlBounds
{
    private const int MostValues = 1_000_000;
    private readonly Stack<(AnchorName Anchor, long ValuesBefore)> _open = [];
    private readonly Dictionary<AnchorName, long> _sizes = [];
    private long _values;

    /// <summary>The limit that this part of the file breaks, or null.</summary>
    public string? Admit(ParsingEvent part)
    {
        if (part is AnchorAlias alias)
        {
            if (!_sizes.TryGetValue(alias.Value, out var size) || _open.Any(node => node.Anchor == alias.Value))
                return $"*{alias.Value} does not name a complete value above it.";
            _values += size;
        }

        if (part.NestingIncrease >= 0)
            _open.Push(((part as NodeEvent)?.Anchor ?? AnchorName.Empty, _values++));
        if (part.NestingIncrease <= 0 && _open.TryPop(out var closed) && !closed.Anchor.IsEmpty)
            _sizes[closed.Anchor] = _values - closed.ValuesBefore;
        return _open.Count > Limits.JsonDepth ? $"nested deeper than the limit of {Limits.JsonDepth} levels."
            : _values > MostValues ? $"more than the limit of {MostValues:N0} values, with its aliases written out."
            : null;
    }
}
