using Survival.Core;

namespace Survival.Ingest.Sources;

/// <summary>Tells the text formats apart by how they begin.</summary>
internal static class TextFormats
{
    public static ReadOnlySpan<byte> Space => " \t\r\n"u8;

    public static ContentFormat Of(ReadOnlySpan<byte> head, string source)
    {
        var text = head.TrimStart(Space);
        if (text is [(byte)'<', (byte)'?' or (byte)'!' or (>= (byte)'A' and <= (byte)'z'), ..])
            return ContentFormat.Xml;
        if (text is [(byte)'{', ..] || (text is [(byte)'[', ..] && text[1..].TrimStart(Space) is [] or [(byte)'{' or (byte)'[' or (byte)']', ..]))
            return ContentFormat.Json;

        // JSON may begin with a comment, a code fence or a broken line.
        var (lines, objects, controls) = (0, 0, 0);
        foreach (var range in text.Split((byte)'\n'))
        {
            var line = text[range].Trim(Space);
            objects += line is [(byte)'{' or (byte)'['] || line.StartsWith("{\""u8) || line.StartsWith("[{"u8) ? 1 : 0;
            if (++lines == 3)
                break;
        }

        foreach (var character in text[..Math.Min(text.Length, 1024)])
            controls += character is > 0 and < 9 or (> 13 and < 26) ? 1 : 0;
        if (controls > 8 || text is [0, 0, ..] || text.StartsWith("%PDF"u8))
            throw new InputException($"{source} is not a table. Save it as CSV, xlsx, Parquet or JSON, plain or gzipped.");
        return objects > 0 ? ContentFormat.Json : ContentFormat.Delimited;
    }
}
