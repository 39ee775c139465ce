using Avro;

namespace Survival.Ingest.Feeds.Confluent;

/// <summary>A registered schema, as far as decoding needs it. JSON needs none, so it has neither an Avro schema nor a fault.</summary>
/// <param name="Fault">Why messages under it cannot be read.</param>
internal sealed record WriterSchema(Schema? Avro, string? Fault)
{
    /// <param name="type">The registry's <c>schemaType</c>, which it leaves out for Avro.</param>
    /// <param name="references">The schemas that it refers to, each after those that it needs itself.</param>
    public static WriterSchema Parse(string? type, string text, IEnumerable<string> references)
    {
        if (type is not (null or "AVRO"))
            return new WriterSchema(null, type == "JSON" ? null : $"is of the type {Spelling.Quote(type)}. Send Avro or JSON.");
        try
        {
            var names = new SchemaNames();
            foreach (var reference in references)
                Schema.Parse(reference, names);
            return new WriterSchema(Schema.Parse(text, names), null);
        }
        catch (Exception broken) when (broken is not OutOfMemoryException)
        {
            // The library lets through whatever its JSON parser and its casts throw.
            return new WriterSchema(null, $"is not valid Avro: {Documents.VendorError.Shorten(broken.Message)}");
        }
    }
}
