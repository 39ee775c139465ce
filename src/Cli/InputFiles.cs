using Microsoft.Extensions.FileSystemGlobbing;
using Survival.Core;

namespace Survival.Cli;

/// <summary>The files that a command line names. Patterns are expanded here, because not every shell does it.</summary>
internal static class InputFiles
{
    public const string StandardInput = "-";

    public static string NameOf(string path) => path == StandardInput ? "stdin" : path;

    public static Stream Open(string path)
    {
        if (path == StandardInput)
            return Console.OpenStandardInput();
        if (!File.Exists(path))
            throw new InputException(Directory.Exists(path) ? $"{path} is a folder. Name a file." : $"The file {path} does not exist.");

        // A spreadsheet program may still have the file open.
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 12, FileOptions.SequentialScan);
    }

    /// <summary>In the order given, and within a folder or pattern by name.</summary>
    public static List<string> Expand(IEnumerable<string>? arguments) => [.. (arguments ?? []).SelectMany(Expand).Distinct()];

    private static IEnumerable<string> Expand(string argument)
    {
        var isFolder = Directory.Exists(argument);
        var wildcard = argument.IndexOf('*', StringComparison.Ordinal);
        if (!isFolder && (wildcard < 0 || File.Exists(argument)))
            return [argument];

        var folder = isFolder ? argument : argument[..(argument.LastIndexOfAny(['/', Path.DirectorySeparatorChar], wildcard) + 1)];
        var root = Path.GetFullPath(folder.Length == 0 ? "." : folder);
        var matcher = new Matcher(StringComparison.OrdinalIgnoreCase).AddInclude(isFolder ? "**/*" : argument[folder.Length..]);

        // Hidden files, Excel's lock files and Spark's markers lie beside data without being any.
        var found = matcher.GetResultsInFullPath(root).Select(path => Path.GetRelativePath(root, path))
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Any(part => part is ['.', ..] or ['~', '$', ..] or "_SUCCESS"))
            .Select(path => Path.Combine(folder, path)).Order(StringComparer.Ordinal).ToList();
        return found.Count > 0 ? found : throw new InputException(isFolder ? $"The folder {argument} has no files." : $"No file matches {argument}.");
    }
}
