using System.Globalization;
using Survival.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var all = typeof(Benchmark).Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Benchmark)) && !type.IsAbstract)
    .Select(type => (Benchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();
if (args.Except(all.Select(benchmark => benchmark.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Name any of: {string.Join(", ", all.Select(benchmark => benchmark.Name))}.");
    return 2;
}

var failures = 0;
Console.WriteLine("| Benchmark | Work | Measured | Target | |\n| --- | --- | --- | --- | --- |");
foreach (var benchmark in all.Where(benchmark => args.Length == 0 ? benchmark.RunsByDefault : args.Contains(benchmark.Name)))
{
    try
    {
        foreach (var figure in benchmark.Run())
            Console.WriteLine($"| {benchmark.Name} | {figure.Work} | {figure.Measured} | {figure.Target} | "
                + $"{figure.Met switch { true => "met", false => "missed", null => "" }} |");
    }
    catch (Exception failure)
    {
        failures++;
        Console.Error.WriteLine($"{benchmark.Name} did not finish: {failure}");
    }
}

return failures == 0 ? 0 : 1;
