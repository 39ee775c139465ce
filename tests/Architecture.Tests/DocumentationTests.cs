using System.Text.RegularExpressions;

namespace Survival.Architecture.Tests;

public sealed partial class DocumentationTests
{
    private static readonly string[] Pages = [.. Directory.GetFiles(Repository.Root, "*.md"), .. Directory.GetFiles(Repository.File("docs"), "*.md")];

    [Fact]
    public void Every_link_leads_to_a_file() => Assert.Empty(
        from page in Pages
        from link in Link().Matches(File.ReadAllText(page))
        where !Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))
        select $"{Path.GetFileName(page)}: {link.Value}");

    [Fact]
    public void The_readme_links_to_every_page()
    {
        var readme = File.ReadAllText(Repository.File("README.md"));

        Assert.All(Directory.GetFiles(Repository.File("docs"), "*.md"), page => Assert.Contains($"(docs/{Path.GetFileName(page)}", readme));
    }

    [GeneratedRegex(@"\]\(([\w./-]+)(#[\w-]+)?\)")]
    private static partial Regex Link();
}
