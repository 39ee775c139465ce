using System.Text;
using Survival.Core;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Sources;

/// <summary>Finds a text's encoding from its first bytes or its name.</summary>
internal static class TextEncodings
{
    static TextEncodings()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Western = Encoding.GetEncoding(1252);
    }

    public static Encoding Western { get; }

    public static Encoding? Find(string name)
    {
        try
        {
            var page = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(page, out var number) && number > 0 ? Encoding.GetEncoding(number) : Encoding.GetEncoding(name switch
            {
                "utf8" or "utf-8-sig" => "utf-8",
                "utf16" => "utf-16",
                "latin-1" => "latin1",
                _ => name,
            });
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static string Unknown(string name) => $"{Spelling.Quote(name)} is not an encoding. Use a name such as windows-1252, shift_jis or gbk.";

    /// <summary>The encoding that the bytes themselves show, and the length of their byte-order mark.</summary>
    public static (Encoding? Encoding, int MarkLength) Detect(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [> 0, 0, > 0, 0, ..] => (Encoding.Unicode, 0),
        [0, > 0, 0, > 0, ..] => (Encoding.BigEndianUnicode, 0),
        _ => (null, 0),
    };

    /// <summary>A small settings file as text.</summary>
    public static string ReadAll(Stream stream, string source, int mostBytes)
    {
        var buffer = GC.AllocateUninitializedArray<byte>(mostBytes + 1);
        var bytes = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (bytes.Length > mostBytes)
            throw new LimitException($"{source} is larger than the limit of {mostBytes >> 20} MiB for a settings file.");
        if (Detect(bytes) is ({ } encoding, var markLength))
            return encoding.GetString(bytes[markLength..]);

        var lines = new List<string>();
        foreach (var range in ((ReadOnlySpan<byte>)bytes).Split((byte)'\n'))
        {
            var line = bytes[range];
            var settings = line.IndexOf((byte)'#') is >= 0 and var comment ? line[..comment] : line;
            if (!System.Text.Unicode.Utf8.IsValid(settings) && !NameText.LooksWestern(settings))
                throw new InputException($"{source}, line {lines.Count + 1}: the text is not UTF-8. Save the file with the UTF-8 encoding.");
            lines.Add(NameText.Decode(settings) + Encoding.UTF8.GetString(line[settings.Length..]));
        }

        return string.Join('\n', lines);
    }
}
