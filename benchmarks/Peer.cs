using System.Diagnostics;
using System.Text.Json.Nodes;
using Survival.TestSupport;

namespace Survival.Benchmarks;

/// <summary>Runs a script from benchmarks/peers, which prints its answer and its own timing as one JSON document.</summary>
internal static class Peer
{
    /// <summary>Debian's Python sees Debian's packages; SURVIVAL_PYTHON names another.</summary>
    public static JsonNode Python(string script, params string[] arguments) =>
        Run(Environment.GetEnvironmentVariable("SURVIVAL_PYTHON") ?? "/usr/bin/python3", script, arguments);

    public static JsonNode R(string script, params string[] arguments) => Run("Rscript", script, arguments);

    private static JsonNode Run(string program, string script, string[] arguments)
    {
        var info = new ProcessStartInfo(program, [Repository.File($"benchmarks/peers/{script}"), .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        return JsonNode.Parse(SurvivalProgram.Run(info).Succeeded().Output)!;
    }
}
