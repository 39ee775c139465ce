namespace Survival.TestSupport;

/// <summary>Paths in and beside the checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    /// <summary>A file or folder of the public data sets, which are not part of the repository. Skips the test when it is absent.</summary>
    public static string PublicData(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("SURVIVAL_TEST_DATA") ?? File("../shared/data");
        var path = Path.Combine(folder, relativePath);
        Requirement.Require(Path.Exists(path), $"The public data set {relativePath} is not in {folder}. Set SURVIVAL_TEST_DATA to its folder.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !System.IO.File.Exists(Path.Combine(folder.FullName, "Survival.sln")))
            folder = folder.Parent;
        return folder?.FullName ?? throw new InvalidOperationException("The tests must run inside a checkout.");
    }
}
