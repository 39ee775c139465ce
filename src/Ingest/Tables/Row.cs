using System.Globalization;
using System.Text;
using Survival.Core;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Tables;

/// <summary>One format's rows, from the top of the file.</summary>
internal interface IRows : IDisposable
{
    /// <summary>Fills the row, which is valid until the next call.</summary>
    bool Read(Row row);
}

/// <summary>A row's cells as UTF-8, whatever the format. It either points into a reader's buffer or is built cell by cell.</summary>
internal sealed class Row
{
    private byte[] _bytes = [];
    private byte[] _own = [];
    private bool[] _native = [];
    private bool _built;

    /// <summary>Cell i lies between edges i and i + 1, both excluded.</summary>
    public int[] Edges { get; private set; } = new int[64];

    public int Count { get; private set; }

    public long Line { get; set; }

    /// <summary>Why the cells cannot be trusted.</summary>
    public string? Fault { get; set; }

    /// <summary>The record as the file has it, for the text formats.</summary>
    public ReadOnlyMemory<byte> Original { get; set; }

    public int Length => Edges[Count] - Edges[0];

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Width
    {
        get
        {
            var width = Count;
            while (width > 0 && this[width - 1].IsEmpty)
                width--;
            return width;
        }
    }

    /// <summary>A cell without the spaces around it. One that the row lacks is empty.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        get
        {
            if ((uint)column >= (uint)Count)
                return [];
            var start = Edges[column] + 1;
            var cell = new ReadOnlySpan<byte>(_bytes, start, Edges[column + 1] - start);
            return cell.IsEmpty || (cell[0] is > 0x20 and < 0x80 && cell[^1] is > 0x20 and < 0x80) ? cell : Trim(cell);
        }
    }

    /// <summary>Whether the format stored the cell as a number, so that its decimal mark is a point whatever the text cells use.</summary>
    public bool IsNative(int column) => _built && (uint)column < (uint)Count && _native[column];

    public string Text(int column) => NameText.Clean(NameText.Decode(this[column]));

    public int[] GrowEdges() => Edges = [.. Edges, .. new int[Edges.Length]];

    /// <summary>Takes the cells that the caller has marked in <see cref="Edges"/>.</summary>
    public void PointInto(byte[] bytes, int count)
    {
        (_bytes, Count, _built, Fault) = (bytes, count, false, null);
        Original = bytes.AsMemory(Edges[0] + 1, Length - 1);
    }

    public void Clear() => (_bytes, Count, Edges[0], _built, Fault, Original) = (_own, 0, -1, true, null, default);

    public void Add(ReadOnlySpan<byte> cell, bool isNative = false)
    {
        var start = Edges[Count] + 1;
        if (start + cell.Length >= _own.Length)
            Array.Resize(ref _own, (2 * (start + cell.Length)) + 16);
        if (Count + 1 == Edges.Length)
            GrowEdges();
        if (Count >= _native.Length)
            Array.Resize(ref _native, Edges.Length);
        cell.CopyTo(_own.AsSpan(start));
        (_bytes, _native[Count]) = (_own, isNative);
        Edges[++Count] = start + cell.Length;
    }

    public void Add(ReadOnlySpan<char> cell)
    {
        Span<byte> bytes = stackalloc byte[256];
        Add(Encoding.UTF8.TryGetBytes(cell, bytes, out var length) ? bytes[..length] : Encoding.UTF8.GetBytes(cell.ToArray()));
    }

    public void Add<T>(T value, string? format, bool isNative)
        where T : IUtf8SpanFormattable
    {
        Span<byte> bytes = stackalloc byte[128];
        value.TryFormat(bytes, out var length, format, CultureInfo.InvariantCulture);
        Add(bytes[..length], isNative);
    }

    public Row Copy()
    {
        var copy = new Row { Line = Line };
        copy.Clear();
        for (var column = 0; column < Count; column++)
            copy.Add(this[column], IsNative(column));
        copy.Fault = Fault;
        return copy;
    }

    /// <summary>The record's own text, or else its cells as a line of CSV.</summary>
    public override string ToString() => !Original.IsEmpty
        ? NameText.Decode(Original.Span)
        : string.Join(',', Enumerable.Range(0, Count).Select(column => LifeCsv.Text(Text(column))));

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        for (var before = -1; before != cell.Length;)
        {
            before = cell.Length;
            cell = cell.Trim(" \t\r\n\x1a"u8);
            cell = cell.StartsWith("\u00A0"u8) ? cell[2..] : cell.StartsWith("\uFEFF"u8) ? cell[3..] : cell;
            cell = cell.EndsWith("\u00A0"u8) ? cell[..^2] : cell;
        }

        return cell;
    }
}
