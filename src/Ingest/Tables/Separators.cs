using Survival.Ingest.Sources;

namespace Survival.Ingest.Tables;

/// <summary>Finds what separates the cells of a text table.</summary>
internal static class Separators
{
    private const int LinesJudged = 200;

    /// <summary>In order of preference: commas also occur within numbers and text, and the others seldom do.</summary>
    private static ReadOnlySpan<byte> Candidates => "\t;|,"u8;

    /// <summary>The one that occurs outside quotes in most lines, unless Excel's "sep=" line names it.</summary>
    public static byte Find(ReadOnlySpan<byte> head)
    {
        if (head.TrimStart((byte)'"') is [(byte)'s', (byte)'e', (byte)'p', (byte)'=', var named and not ((byte)'"' or (byte)'\r' or (byte)'\n'), ..])
            return named;

        Span<int> lines = stackalloc int[Candidates.Length];
        var (judged, tabular) = (0, 0);
        foreach (var range in head.SplitAny("\r\n"u8))
        {
            var line = head[range].Trim(TextFormats.Space);
            if (line.IsEmpty || line[0] == '#')
                continue;
            var (quoted, seen) = (false, 0);
            for (var i = 0; i < line.Length; i++)
            {
                quoted ^= line[i] == '"';
                var isPadding = line[i] == '\t' && line[i - 1] is (byte)',' or (byte)';';
                if (!quoted && !isPadding && Candidates.IndexOf(line[i]) is >= 0 and var candidate)
                    seen |= 1 << candidate;
            }

            for (var candidate = 0; candidate < lines.Length; candidate++)
                lines[candidate] += (seen >> candidate) & 1;

            // One space and some letters are more likely a single column of names, such as "Truck 7".
            var spaces = line.Count((byte)' ');
            tabular += spaces > 1 || (spaces == 1 && (judged == 0 || !line.ContainsAnyInRange((byte)'A', byte.MaxValue))) ? 1 : 0;
            if (++judged == LinesJudged)
                break;
        }

        var best = 0;
        for (var candidate = 1; candidate < lines.Length; candidate++)
            best = lines[candidate] > lines[best] ? candidate : best;
        return lines[best] > 0 ? Candidates[best] : tabular == judged && judged > 1 ? (byte)' ' : (byte)',';
    }
}
