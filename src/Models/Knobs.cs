using System.Diagnostics;

namespace Survival.Models;

internal static class Knobs
{
    public static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> Times = new();

    public static double Get(string name, double usual) =>
        Environment.GetEnvironmentVariable("K_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : usual;

    public static T Time<T>(string name, Func<T> work)
    {
        var start = Cpu();
        var result = work();
        var spent = Cpu() - start;
        Times.AddOrUpdate(name, spent, (_, sum) => sum + spent);
        return result;
    }

    private static double Cpu() => Get("prof", 0) > 0 ? double.Parse(File.ReadAllText("/proc/thread-self/schedstat").Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture) / 1e9 : Stopwatch.GetTimestamp() * 0;
}
