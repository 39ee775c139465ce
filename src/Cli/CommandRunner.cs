using System.CommandLine;
using System.Data.Common;
using System.Globalization;
using System.Text;
using Survival.Core;

namespace Survival.Cli;

/// <summary>Runs a command line and turns its outcome into an exit code. A user's mistake never shows a stack trace.</summary>
internal static class CommandRunner
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int WrongUsage = 2;

    public static async Task<int> RunAsync(RootCommand root, string[] arguments)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        // An asset may be named "@7", so arguments are never response files.
        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors.Count > 0)
                throw new UsageException(string.Join(Environment.NewLine, parsed.Errors.Select(error => error.Message).Distinct()));

            // The service drains on SIGTERM by its own host's rules. Any other command may stop at once: what it stored is whole.
            return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (UsageException mistake)
        {
            var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            await Console.Error.WriteLineAsync($"error: {mistake.Message}{Environment.NewLine}See: survival {command}--help");
            return WrongUsage;
        }
        catch (Exception failure) when (Explained(failure) is { } cause)
        {
            await Console.Error.WriteLineAsync($"error: {cause.Message}");
            return Failed;
        }
    }

    private static Exception? Explained(Exception failure) => failure switch
    {
        AggregateException { InnerException: { } inner } => Explained(inner),
        InputException or IOException or UnauthorizedAccessException or InvalidDataException or DbException => failure,
        _ => null,
    };
}

/// <summary>Flags that are missing, malformed or contradict each other.</summary>
internal sealed class UsageException(string message) : Exception(message);
