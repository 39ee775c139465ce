using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Survival.Architecture.Tests;

public sealed class ArchitectureTests
{
    private static readonly string[] Stages = ["Survival.Ingest", "Survival.SnapshotAggregator", "Survival.HazardScorer", "Survival.Refit"];

    private static readonly string[] Infrastructure =
    [
        "Confluent.", "Npgsql", "Microsoft.Data.", "StackExchange.", "Microsoft.AspNetCore", "MassTransit", "MQTTnet", "System.Net.Http",
        "System.Net.Sockets",
        "Survival.Storage", "Survival.Pipeline", "Survival.Alerts", "Survival.Web", "Survival.Simulator", "survival",
    ];

    public static TheoryData<string> StageNames => [.. Stages];

    public static TheoryData<string> PrivateAssemblies =>
    [
        .. Directory.GetDirectories(Repository.File("src")).Select(Path.GetFileName).Except(["Contracts", "Statistics"])
            .Select(project => project == "Cli" ? "survival" : $"Survival.{project}"),
    ];

    [Theory]
    [MemberData(nameof(StageNames))]
    public void A_stage_reaches_no_other_stage_and_no_infrastructure(string stage) => Assert.DoesNotContain(
        Reached(stage), name => Stages.Contains(name) || Infrastructure.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)));

    [Fact]
    public void Alert_delivery_reaches_no_stage() => Assert.DoesNotContain(Reached("Survival.Alerts"), Stages.Contains);

    [Theory]
    [MemberData(nameof(PrivateAssemblies))]
    public void Only_contracts_and_statistics_have_a_public_api(string assembly) => Assert.Empty(Assembly.Load(assembly).GetExportedTypes());

    [Fact]
    public void Contracts_depend_on_nothing() => Assert.All(Reached("Survival.Contracts"), name => Assert.StartsWith("System.", name));

    [Fact]
    public void Statistics_depend_on_nothing_of_the_service() =>
        Assert.DoesNotContain(Reached("Survival.Statistics"), name => name.StartsWith("Survival.", StringComparison.Ordinal));

    [Theory]
    [InlineData("Survival.Core")]
    [InlineData("Survival.SnapshotAggregator")]
    [InlineData("Survival.Models")]
    [InlineData("Survival.HazardScorer")]
    [InlineData("Survival.Refit")]
    public void Pure_code_touches_no_file_console_or_clock(string assembly)
    {
        using var image = new PEReader(File.OpenRead(Assembly.Load(assembly).Location));
        var metadata = image.GetMetadataReader();
        var used = metadata.TypeReferences.Select(handle => metadata.GetString(metadata.GetTypeReference(handle).Name));

        Assert.Empty(used.Intersect(["File", "FileStream", "Directory", "Console", "TimeProvider", "Stopwatch"]));
    }

    /// <summary>What an assembly references, directly or through other assemblies of ours.</summary>
    private static IEnumerable<string> Reached(string assembly) => Assembly.Load(assembly).GetReferencedAssemblies()
        .Select(reference => reference.Name!)
        .SelectMany(name => name.StartsWith("Survival.", StringComparison.Ordinal) ? Reached(name).Append(name) : [name]);
}
