using System.Text;
using System.Text.Unicode;
using System.Xml;
using Survival.Core;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Feeds.Documents;

/// <summary>Parses one XML document by local names. A DOCTYPE is refused, so no entity is ever expanded and nothing is ever fetched.</summary>
internal static class XmlParts
{
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        IgnoreWhitespace = true,
        CloseInput = true,
    };

    public static IEnumerable<Part> Of(ReadOnlyMemory<byte> text, Func<string, bool> isRecord)
    {
        var tree = new TreeBuilder(isRecord);
        using var bytes = new Metered(text, tree);
        XmlReader? xml = null;
        try
        {
            for (Part? part = null; part is null or RecordPart;)
            {
                try
                {
                    // Declarations are often wrong, and text in UTF-16 has been converted by now. So only bytes that are not UTF-8 go by theirs.
                    xml ??= Utf8.IsValid(text.Span)
                        ? XmlReader.Create(new StreamReader(bytes, Encoding.UTF8), Settings)
                        : XmlReader.Create(bytes, Settings);
                    part = Next(xml, tree, bytes);
                }
                catch (Exception broken) when (broken is XmlException or LimitException or ArgumentException or NotSupportedException)
                {
                    part = new BrokenPart(Explain(broken), text, Math.Max(1, (xml as IXmlLineInfo)?.LineNumber ?? 1));
                }

                yield return part;
            }
        }
        finally
        {
            xml?.Dispose();
        }
    }

    private static InputException Explain(Exception broken) => broken switch
    {
        LimitException limit => limit,
        _ when broken.Message.Contains("DTD", StringComparison.Ordinal) =>
            new InputException("The XML has a DOCTYPE, which can define entities and is refused. Remove it."),
        _ => new InputException($"The text is not valid XML: {VendorError.Shorten(broken.Message)}"),
    };

    private static Part Next(XmlReader xml, TreeBuilder tree, Metered bytes)
    {
        var pieces = new StringBuilder();
        while (xml.Read())
        {
            var ends = xml.NodeType == XmlNodeType.EndElement || xml.IsEmptyElement;
            if (xml.NodeType == XmlNodeType.Element)
            {
                pieces.Clear();
                Open(xml, tree, bytes.Position);
            }
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                pieces.Append(xml.Value);
            }

            if (!ends)
                continue;
            tree.Current.Text = pieces.ToString();
            pieces.Clear();
            if (tree.Close(bytes.Position) is not { } part)
                continue;

            // Reading on fails if a second document follows, which would otherwise be lost without a word.
            if (part is RootPart)
                xml.Read();
            return part;
        }

        throw new XmlException("It has no root element.");
    }

    private static void Open(XmlReader xml, TreeBuilder tree, long position)
    {
        if (xml.Depth >= Limits.JsonDepth)
            throw new LimitException($"The XML is nested deeper than the limit of {Limits.JsonDepth} levels.");
        tree.Open(xml.LocalName, position, ((IXmlLineInfo)xml).LineNumber);
        while (xml.MoveToNextAttribute())
        {
            if (xml.Name != "xmlns" && xml.Prefix != "xmlns" && xml.LocalName != "nil")
                tree.Current.Add(new Node(xml.LocalName, xml.Value));
        }
    }

    /// <summary>Stops the XML reader inside an endless value or tag, before it has buffered it.</summary>
    private sealed class Metered(ReadOnlyMemory<byte> text, TreeBuilder tree) : ReadStream
    {
        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            tree.Reach(Position);
            var count = Math.Min(Math.Min(buffer.Length, 4096), text.Length - (int)Position);
            text.Span.Slice((int)Position, count).CopyTo(buffer);
            Position += count;
            return count;
        }
    }
}
