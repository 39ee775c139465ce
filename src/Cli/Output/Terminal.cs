using System.Text.Json;
using Spectre.Console;
using Survival.Core;

namespace Survival.Cli.Output;

/// <summary>Results go to standard output; progress and warnings to standard error.</summary>
internal static class Terminal
{
    private static readonly JsonSerializerOptions Indented = new(Json.Options) { WriteIndented = true };

    public static void WriteJson<T>(T document)
    {
        using var output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, document, Indented);
        output.Write("\n"u8);
    }

    public static void WriteLine(string text = "") => Console.Out.WriteLine(Printable(text));

    public static void Notice(string text) => Console.Error.WriteLine(Printable(text));

    public static void Warn(string text) => Notice("warning: " + text);

    /// <summary>Users' text with its control characters replaced, so that it cannot drive the terminal.</summary>
    public static string Printable(string text) =>
        text.Any(IsUnprintable) ? string.Concat(text.Select(character => IsUnprintable(character) ? ' ' : character)) : text;

    /// <summary>Runs long work under a progress bar, or under a line for each step where standard error is not a terminal.</summary>
    public static T WithProgress<T>(Func<IProgress<WorkProgress>, T> work)
    {
        if (Console.IsErrorRedirected)
            return work(new ProgressLines());

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        return console.Progress().AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new TaskDescriptionColumn { Alignment = Justify.Left })
            .Start(context => work(new ProgressBar(context.AddTask("Starting", maxValue: 1))));
    }

    private static bool IsUnprintable(char character) => char.IsControl(character) && character != '\n';

    private sealed class ProgressBar(ProgressTask bar) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            bar.Description = Markup.Escape(Printable(value.Step));
            bar.Value = Math.Clamp(value.Share, 0, 0.999);
        }
    }

    /// <summary>Keeps logs short: one line every few seconds, and none for quick work.</summary>
    private sealed class ProgressLines : IProgress<WorkProgress>
    {
        private const int QuietMilliseconds = 5000;
        private long _lastLine = Environment.TickCount64;

        public void Report(WorkProgress value)
        {
            var now = Environment.TickCount64;
            if (now - Interlocked.Read(ref _lastLine) < QuietMilliseconds)
                return;
            Interlocked.Exchange(ref _lastLine, now);
            Notice($"{100 * value.Share,3:0}% {value.Step}");
        }
    }
}
