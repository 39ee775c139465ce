using Survival.Core;

namespace Survival.Ingest.Sources;

/// <summary>
/// Makes a stream that can be read only once, such as standard input, readable again: in memory, or in a temporary file if it is long.
/// </summary>
internal static class Spool
{
    public static Stream Of(Stream once, ReadOptions options)
    {
        Stream copy = new MemoryStream();
        try
        {
            var buffer = new byte[1 << 14];
            for (int count; (count = once.Read(buffer)) > 0;)
            {
                if (copy is MemoryStream memory && memory.Length + count > Limits.RequestBytes)
                {
                    Unpacked.Check(memory.Length + count, memory.Length, options);
                    copy = TemporaryFile();
                    memory.WriteTo(copy);
                }

                copy.Write(buffer, 0, count);
            }

            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    private static FileStream TemporaryFile() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
}
