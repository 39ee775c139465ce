using Survival.Core;

namespace Survival.Ingest.Feeds.Documents;

/// <summary>What a parser hands over: a document's records one by one, and then the rest of the document or the reason that it has no end.</summary>
internal abstract record Part(long Line);

internal sealed record RecordPart(Node Node, long Line) : Part(Line);

/// <param name="Records">How many records were taken out of it.</param>
internal sealed record RootPart(Node Node, int Records, long Line) : Part(Line);

/// <param name="Skipped">The text that was passed over.</param>
internal sealed record BrokenPart(InputException Fault, ReadOnlyMemory<byte> Skipped, long Line) : Part(Line);
