namespace Survival.Statistics;

/// <summary>A named column of a regression, with one value for each row.</summary>
public sealed class Covariate
{
    private Covariate(string name, int count, (string Name, Func<int, double> ValueAt)[] terms) => (Name, Count, Terms) = (name, count, terms);

    /// <summary>The name that results give it.</summary>
    public string Name { get; }

    internal int Count { get; }

    internal (string Name, Func<int, double> ValueAt)[] Terms { get; }

    /// <summary>A quantity. Its coefficient is per unit.</summary>
    /// <exception cref="ArgumentException">A value is NaN or infinite.</exception>
    public static Covariate Numeric(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        double[] column = [.. values];
        if (Array.FindIndex(column, value => !double.IsFinite(value)) is >= 0 and var index)
            throw new ArgumentException($"'{name}' is not finite at index {index}. Leave that row out, or fill it in.", nameof(values));
        return new Covariate(name, column.Length, [(name, row => column[row])]);
    }

    /// <summary>A category. The first level in ordinal order is the reference, and each other gets a coefficient named <c>name=level</c>.</summary>
    /// <exception cref="ArgumentException">A label is null.</exception>
    public static Covariate Category(string name, IEnumerable<string> labels)
    {
        ArgumentNullException.ThrowIfNull(name);
        string[] column = [.. labels];
        if (Array.IndexOf(column, null) is >= 0 and var index)
            throw new ArgumentException($"'{name}' is null at index {index}. Leave that row out, or give it a label.", nameof(labels));

        var levels = column.Distinct().Order(StringComparer.Ordinal).Index().ToDictionary(level => level.Item, level => level.Index);
        var codes = Array.ConvertAll(column, label => levels[label]);
        (string, Func<int, double>) Indicator(KeyValuePair<string, int> level) => ($"{name}={level.Key}", row => codes[row] == level.Value ? 1 : 0);
        var indicators = levels.OrderBy(level => level.Value).Skip(1).Select(Indicator);

        // A category of one level becomes a constant, so that the fit names it among the dropped.
        return new Covariate(name, column.Length, [.. indicators.DefaultIfEmpty((name, _ => 0))]);
    }
}
