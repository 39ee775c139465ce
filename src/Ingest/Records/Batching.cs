using System.Collections.Concurrent;
using Survival.Core.Records;

namespace Survival.Ingest.Records;

/// <summary>Gathers records into reused batches, parsing the next ones on a second thread while the caller works on the last.</summary>
internal static class Batching
{
    private const int MostRecords = 4096;
    private const int MostMeasurements = 1 << 16;
    private const int MostRejectedCharacters = 1 << 22;
    private const int BatchesInFlight = 4;

    public static IEnumerable<RecordBatch> Of(IRecords records, string source, bool readAhead)
    {
        var batch = new RecordBatch { Source = source };
        var more = Fill(records, batch);
        if (more && readAhead)
            return Ahead(records, batch);
        return InTurn(records, batch, more);
    }

    /// <summary>False if the records have ended.</summary>
    private static bool Fill(IRecords records, RecordBatch batch)
    {
        batch.Clear();
        var (rejections, rejectedCharacters) = (0, 0L);
        while (batch.Count < MostRecords && batch.Readings.MeasurementCount < MostMeasurements && rejectedCharacters < MostRejectedCharacters)
        {
            if (!records.ReadInto(batch))
                return false;
            while (rejections < batch.Rejections.Count)
                rejectedCharacters += batch.Rejections[rejections++].Record?.Length ?? 0;
        }

        return true;
    }

    private static IEnumerable<RecordBatch> InTurn(IRecords records, RecordBatch batch, bool more)
    {
        for (; more; more = Fill(records, batch))
            yield return batch;
        if (batch.Count > 0)
            yield return batch;
    }

    private static IEnumerable<RecordBatch> Ahead(IRecords records, RecordBatch first)
    {
        using BlockingCollection<RecordBatch> free = [], full = [first];
        for (var count = 1; count < BatchesInFlight; count++)
            free.Add(new RecordBatch { Source = first.Source });
        var parsing =
            Task.Factory.StartNew(() => Parse(records, free, full), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            foreach (var batch in full.GetConsumingEnumerable())
            {
                if (batch.Count > 0)
                    yield return batch;
                free.Add(batch);
            }

            parsing.GetAwaiter().GetResult();
        }
        finally
        {
            // The caller may close the stream as soon as it stops, so the parser must have stopped first.
            free.CompleteAdding();
            Task.WaitAny(parsing);
        }
    }

    private static void Parse(IRecords records, BlockingCollection<RecordBatch> free, BlockingCollection<RecordBatch> full)
    {
        try
        {
            foreach (var batch in free.GetConsumingEnumerable())
            {
                var more = Fill(records, batch);
                full.Add(batch);
                if (!more)
                    break;
            }
        }
        finally
        {
            full.CompleteAdding();
        }
    }
}
