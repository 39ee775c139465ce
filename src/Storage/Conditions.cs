namespace Survival.Storage;

/// <summary>Builds a WHERE clause from the filters that were given. Values always travel as arguments.</summary>
internal sealed class Conditions
{
    private readonly List<string> _clauses = [];
    private readonly List<object?> _arguments = [];

    public object?[] Arguments => [.. _arguments];

    /// <summary>Adds an argument, and gives its name for use in the SQL.</summary>
    public string Argument(object value)
    {
        _arguments.Add(value);
        return FormattableString.Invariant($"@p{_arguments.Count}");
    }

    public Conditions Add(string clause)
    {
        _clauses.Add(clause);
        return this;
    }

    /// <summary>Adds a comparison such as <c>asset =</c>, unless the value is null.</summary>
    public Conditions Add(string comparison, object? value) => value is null ? this : Add($"{comparison} {Argument(value)}");

    public override string ToString() => _clauses.Count == 0 ? "" : "WHERE " + string.Join(" AND ", _clauses);
}
