using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Survival.TestSupport;

/// <summary>Runs the real <c>survival</c> program, for test projects that reference src/Cli.</summary>
public static class SurvivalProgram
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static ProcessStartInfo StartInfo(params IEnumerable<string> arguments)
    {
        var info = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet")
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        info.ArgumentList.Add(Path.Combine(AppContext.BaseDirectory, "survival.dll"));
        foreach (var argument in arguments)
            info.ArgumentList.Add(argument);
        foreach (var inherited in info.Environment.Keys.Where(name => name.StartsWith("SURVIVAL_", StringComparison.Ordinal)).ToList())
            info.Environment.Remove(inherited);
        return info;
    }

    public static ProgramRun Run(params IEnumerable<string> arguments) => Run(StartInfo(arguments));

    public static ProgramRun Run(ProcessStartInfo info, string input = "")
    {
        using var process = Process.Start(info)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{string.Join(' ', info.ArgumentList)} did not end within {Patience}.");
        }

        return new ProgramRun(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Runs a command with --json, and expects it to succeed.</summary>
    public static JsonNode Json(params IEnumerable<string> arguments) => JsonNode.Parse(Run([.. arguments, "--json"]).Succeeded().Output)!;
}

public sealed record ProgramRun(int ExitCode, string Output, string Error)
{
    public ProgramRun Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}{Output}");
        return this;
    }
}
