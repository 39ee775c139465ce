using System.Diagnostics.CodeAnalysis;

namespace Survival.TestSupport;

/// <summary>A test whose service or data is missing skips with a message; with CI=true it fails.</summary>
public static class Requirement
{
    public static void Require([DoesNotReturnIf(false)] bool present, string whatIsMissing)
    {
        if (present)
            return;
        if (string.Equals(Environment.GetEnvironmentVariable("CI"), "true", StringComparison.OrdinalIgnoreCase))
            Assert.Fail(whatIsMissing);
        Assert.Skip(whatIsMissing);
    }

    /// <summary>The full path of a program on the PATH or in one of <paramref name="otherFolders"/>.</summary>
    public static string Program(string name, params string[] otherFolders)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(otherFolders)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"This test needs {name}, which is not installed.");
        return path;
    }
}
