using Survival.Ingest.Feeds.Documents;

namespace Survival.Ingest.Feeds;

/// <summary>What a document is, once the records in its lists have been taken out.</summary>
internal enum DocumentShape
{
    /// <summary>Not of this format.</summary>
    Foreign,

    /// <summary>A page, with or without records.</summary>
    Page,

    /// <summary>One record on its own.</summary>
    Record,
}

internal interface IVendorFormat
{
    /// <summary>The format's name for people.</summary>
    string Title { get; }

    /// <summary>The fields that can name the asset. The first that a record has does, unless the user chooses.</summary>
    IReadOnlyList<string> AssetFields { get; }

    /// <summary>Whether nodes of this name are a page's records.</summary>
    bool IsRecord(string name);

    DocumentShape ShapeOf(Node root);

    /// <summary>The node that holds the <see cref="AssetFields"/>.</summary>
    Node? Identity(Node record);

    /// <summary>What the record says of the asset itself, such as its model.</summary>
    IEnumerable<(string Name, string? Value)> Attributes(Node record);

    void Read(Node record, ReadingWriter writer);
}
