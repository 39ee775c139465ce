using Survival.Core;

namespace Survival.Cli.Output;

internal static class ReportFile
{
    /// <summary>Writes the page that --html asked for, making its folder if need be.</summary>
    public static void Write(string path, string page)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
            File.WriteAllText(path, page);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The report cannot be written to '{path}': {failure.Message} Give --html another file name.", failure);
        }

        Terminal.Notice($"Wrote {path}");
    }
}
