using Survival.Core;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Feeds.Documents;

/// <summary>
/// Builds one document's nodes. Each record leaves the tree as soon as it is complete, and neither a record nor what remains around the
/// records may outgrow the limit on a record, so memory stays bounded however long the page is.
/// </summary>
internal sealed class TreeBuilder(Func<string, bool> isRecord)
{
    private readonly Stack<Node> _open = new();
    private Node? _record;
    private long _recordLine;
    private long _rootLine;
    private long _recordStart;
    private long _inRecords;
    private int _records;

    public Node Current => _open.Peek();

    /// <summary>Refuses to go on to this place in the text, if that would pass the limit.</summary>
    public void Reach(long position)
    {
        if (position - (_record is null ? _inRecords : _recordStart) > Limits.RecordBytes)
            throw new LimitException(ByteWindow.Oversized);
    }

    public void Open(string name, long position, long line)
    {
        var node = new Node(name);
        if (_open.Count == 0)
            _rootLine = line;
        else if (_record is null && isRecord(name))
            (_record, _recordLine, _recordStart) = (node, line, position);
        else
            Current.Add(node);
        _open.Push(node);
    }

    /// <summary>Ends the innermost node. Gives it if it is a record or the root.</summary>
    public Part? Close(long position)
    {
        var node = _open.Pop();
        if (_open.Count == 0)
            return new RootPart(node, _records, _rootLine);
        if (node != _record)
            return null;
        (_record, _inRecords, _records) = (null, _inRecords + position - _recordStart, _records + 1);
        return new RecordPart(node, _recordLine);
    }
}
