using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Survival.Core;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Tables;

/// <summary>
/// CSV and its relatives. The libraries take every quote as opening or closing a cell, so one inch sign in a description swallows the
/// rows after it. Here a quote counts only at the start of a cell, and one that is never closed costs only its own line.
/// </summary>
internal sealed class DelimitedRows(Content content, byte separator, ReadOptions options) : IRows
{
    private const int NeedsMore = -1;
    private const int Unclosed = -2;
    private readonly ByteWindow _window = new(content, options);
    private readonly List<byte> _unquoted = [];
    private long _line;
    private int _usualCount = int.MaxValue;

    public bool Read(Row row)
    {
        if (_window.Rest.Length < 2)
            _window.More();
        if (_line > 0 && !_window.Rest.IsEmpty)
            _window.Start += _window.Rest.StartsWith("\r\n"u8) ? 2 : 1;
        if (_window.Rest.IsEmpty)
            _window.More();
        if (_window.Rest.IsEmpty)
            return false;

        row.Line = ++_line;
        int length;
        do
            length = separator == ' ' ? SplitQuoted(row) : SplitPlain(row);
        while (length == NeedsMore && _window.More());

        if (length is NeedsMore or > Limits.RecordBytes)
        {
            row.Clear();
            row.Add(_window.Rest[..Limits.NameLength]);
            row.Fault = ByteWindow.Oversized;
            _window.SkipOversizedLine(_line);
            return true;
        }

        _usualCount = row.Count > 2 ? row.Count : _usualCount;
        _window.Start += length;
        return true;
    }

    public void Dispose() => _window.Dispose();

    /// <summary>Marks the cells of a line without quotes, 32 bytes at a time. Gives the line's length.</summary>
    private int SplitPlain(Row row)
    {
        var (bytes, start, end, edges, count) = (_window.Bytes, _window.Start, _window.End, row.Edges, 0);
        edges[0] = start - 1;
        var lineEnd = -1;
        for (var at = start; at < end && lineEnd < 0; at += ByteWindow.Slack)
        {
            if (count + ByteWindow.Slack + 2 > edges.Length)
                edges = row.GrowEdges();
            var (separators, stops) = Find(bytes.AsSpan(at, ByteWindow.Slack));
            if (end - at < ByteWindow.Slack)
                (separators, stops) = (separators & ((1u << (end - at)) - 1), stops & ((1u << (end - at)) - 1));
            if (stops != 0)
            {
                lineEnd = at + BitOperations.TrailingZeroCount(stops);
                if (bytes[lineEnd] == '"')
                    return SplitQuoted(row);
                separators &= (stops - 1) & ~stops;
            }

            for (; separators != 0; separators &= separators - 1)
                edges[++count] = at + BitOperations.TrailingZeroCount(separators);
        }

        if (lineEnd < 0 && !_window.IsLast)
            return NeedsMore;
        edges[++count] = lineEnd < 0 ? end : lineEnd;
        row.PointInto(bytes, count);
        return edges[count] - start;
    }

    private (uint Separators, uint Stops) Find(ReadOnlySpan<byte> block)
    {
        var (low, high) = (Vector128.Create(block), Vector128.Create(block[Vector128<byte>.Count..]));
        static uint Bits(Vector128<byte> lower, Vector128<byte> upper) =>
            lower.ExtractMostSignificantBits() | (upper.ExtractMostSignificantBits() << 16);
        static Vector128<byte> Stops(Vector128<byte> bytes) => Vector128.Equals(bytes, Vector128.Create((byte)'\n'))
            | Vector128.Equals(bytes, Vector128.Create((byte)'\r')) | Vector128.Equals(bytes, Vector128.Create((byte)'"'));
        var wanted = Vector128.Create(separator);
        return (Bits(Vector128.Equals(low, wanted), Vector128.Equals(high, wanted)), Bits(Stops(low), Stops(high)));
    }

    private int SplitQuoted(Row row)
    {
        var text = _window.Rest;
        row.Clear();
        for (var at = 0; ; at++)
        {
            while (at < text.Length && text[at] == ' ')
                at++;
            var end = at < text.Length && text[at] == '"' ? CloseQuote(text, at + 1) : Unclosed;
            if (end >= 0)
            {
                row.Add(CollectionsMarshal.AsSpan(_unquoted));
            }
            else if (end == Unclosed)
            {
                end = text[at..].IndexOfAny(separator, (byte)'\n', (byte)'\r') is >= 0 and var length ? at + length : text.Length;
                row.Add(text[at..end]);
                if (text[at..end] is [(byte)'"', ..] && text[at..end].Count((byte)'"') % 2 == 1)
                    row.Fault = "A quote is opened and never closed. Close it or remove it.";
            }

            if (end == NeedsMore || (end == text.Length && !_window.IsLast))
                return NeedsMore;
            at = end;
            if (at == text.Length || text[at] != separator)
            {
                row.Original = _window.Bytes.AsMemory(_window.Start, at);
                _line += at > Limits.RecordBytes ? 0 : Math.Max(text[..at].Count((byte)'\n'), text[..at].Count((byte)'\r'));
                return at;
            }
        }
    }

    /// <summary>Unquotes a cell, and gives the place of the separator or line end after it.</summary>
    private int CloseQuote(ReadOnlySpan<byte> text, int start)
    {
        _unquoted.Clear();
        var canReadOn = !_window.IsLast && text.Length <= Limits.RecordBytes;
        for (var at = start; ;)
        {
            var quote = text[at..].IndexOf((byte)'"');
            if (quote < 0)
                return canReadOn ? NeedsMore : Unclosed;
            _unquoted.AddRange(text.Slice(at, quote));
            at += quote + 1;
            if (at < text.Length && text[at] == '"')
            {
                _unquoted.Add(text[at++]);
                continue;
            }

            var next = at;
            while (next < text.Length && text[next] == ' ' && separator != ' ')
                next++;
            if (next == text.Length || text[next] == separator || text[next] is (byte)'\n' or (byte)'\r')
                return SwallowsRows(text[start..at]) ? Unclosed : next;

            // An inner quote that was not doubled is forgiven within a line, a few times.
            if (text[start..at].ContainsAny((byte)'\n', (byte)'\r') || at - start > 4 * Limits.NameLength)
                return Unclosed;
            _unquoted.Add((byte)'"');
        }
    }

    /// <summary>A note may run over several lines, but not over one that has the separators of a whole row.</summary>
    private bool SwallowsRows(ReadOnlySpan<byte> cell)
    {
        var firstBreak = cell.IndexOfAny((byte)'\n', (byte)'\r');
        if (firstBreak < 0 || separator == ' ')
            return false;
        var later = cell[firstBreak..];
        foreach (var range in later.SplitAny("\r\n"u8))
        {
            var line = later[range];
            if (line.Count(separator) == _usualCount - 1 && line.Count([separator, (byte)' ']) < _usualCount / 2)
                return true;
        }

        return false;
    }
}
