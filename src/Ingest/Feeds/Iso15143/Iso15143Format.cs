using Survival.Ingest.Feeds.Documents;

namespace Survival.Ingest.Feeds.Iso15143;

/// <summary>
/// ISO 15143-3 (AEMP 2.0) and AEMP 1.2: fleet snapshots, single machines and time series. Each section has its own time, which may be
/// hours older than the snapshot's, so a machine gives one reading for each time among its sections.
/// </summary>
internal sealed class Iso15143Format : IVendorFormat
{
    public const string Header = "EquipmentHeader";

    public string Title => "ISO 15143-3";

    /// <summary>The owner's own number comes first, because that is what work orders use.</summary>
    public IReadOnlyList<string> AssetFields { get; } = ["EquipmentID", "PIN", "SerialNumber", "VIN"];

    /// <summary>JSON may wrap a document in the name that its root element has in XML.</summary>
    public static Node Unwrap(Node root) =>
        root.Children.Where(child => !child.Name.StartsWith('?')).ToList() is [{ Children.Count: > 0 } only] && !only.Is(Header)
            && only["datetime"] is null && !Sections.IsKnown(only.Name) && !IsLinks(only)
            ? Unwrap(only)
            : root;

    /// <summary>A page's links by their relation in lower case.</summary>
    public static Dictionary<string, string> Links(Node root) => Unwrap(root).Children
        .Where(IsLinks)
        .SelectMany(links => links.Children.Prepend(links))
        .Select(link => (Relation: link["rel"]?.Text?.ToLowerInvariant(), Address: link["href"]?.Text))
        .Where(link => link is (not null, not null))
        .DistinctBy(link => link.Relation)
        .ToDictionary(link => link.Relation!, link => link.Address!);

    public bool IsRecord(string name) => name.Equals("Equipment", StringComparison.OrdinalIgnoreCase);

    public DocumentShape ShapeOf(Node root)
    {
        var body = Unwrap(root);
        if (body.Children.Any(child => child["datetime"] is not null || (child.Children.Count > 0 && Sections.IsKnown(child.Name))))
            return DocumentShape.Record;
        var isPage = body.Is("Fleet") || body.Name.EndsWith("Messages", StringComparison.OrdinalIgnoreCase)
            || body.Children.Any(child =>
                IsRecord(child.Name) || IsLinks(child) || child.Is(Header) || child.Is("snapshotTime") || Sections.IsKnown(child.Name));
        return isPage && VendorError.In(body) is null ? DocumentShape.Page : DocumentShape.Foreign;
    }

    public Node? Identity(Node record) => Unwrap(record)[Header];

    public IEnumerable<(string Name, string? Value)> Attributes(Node record) =>
        Identity(record) is { } header ? [("make", (header["OEMName"] ?? header["Make"])?.Text), ("model", header["Model"]?.Text)] : [];

    public void Read(Node record, ReadingWriter writer)
    {
        var timed = Unwrap(record).Children
            .Where(section => section["datetime"] is not null || Sections.IsKnown(section.Name))
            .Where(section => section.Children.Any(value => !value.Is("datetime") && (value.Text is not null || value.Children.Count > 0)))
            .Select(section => (Section: section, Time: writer.Time(section["datetime"], $"The datetime of {Spelling.Quote(section.Name)}")))
            .Where(pair => pair.Time is not null);
        foreach (var same in timed.GroupBy(pair => pair.Time!.Value, pair => pair.Section).OrderBy(same => same.Key))
        {
            foreach (var section in same)
                Sections.Read(section, writer);
            writer.Commit(same.Key);
        }
    }

    private static bool IsLinks(Node node) => node.Is("Links") || node.Is("Link");
}
