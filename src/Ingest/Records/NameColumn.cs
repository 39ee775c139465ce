using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using Survival.Ingest.Cells;
using Survival.Ingest.Tables;

namespace Survival.Ingest.Records;

/// <summary>Reads a column of names, or the constant that stands in for it. A name that recurs is checked once and allocates nothing.</summary>
/// <param name="respell">Gives the spelling to use for a name, the first time it is seen.</param>
internal sealed partial class NameColumn(Table table, int column, string field, string? constant, Func<string, string>? respell = null)
{
    private readonly NameCache _cache = new();

    // A data frame turns whole numbers into 1.0, 2.0 as soon as one is missing.
    private readonly bool _wasFloat = column >= 0 && table.Sample.Where(row => !NumberText.IsMissing(row[column])).ToList() is [_, ..] filled
        && filled.All(row => row[column] is [.. var digits, (byte)'.', (byte)'0'] && !digits.ContainsAnyExceptInRange((byte)'0', (byte)'9'));

    public bool IsEmpty => constant is null && NumberText.IsMissing(table.Row[column]);

    public bool TryRead([NotNullWhen(true)] out string? name, [NotNullWhen(false)] out string? fault)
    {
        var cell = table.Row[column];
        fault = null;
        if (_cache.TryGet(cell, out name))
            return true;

        var text = NumberText.IsMissing(cell) ? constant : _wasFloat && cell.EndsWith(".0"u8)
            ? table.Text(column)[..^(table.Row.IsNative(column) ? 0 : 2)] : table.Text(column);
        fault = RecordChecks.Name(text, field) ?? (Rounded().IsMatch(text!)
            ? $"The {field} {Spelling.Quote(text!)} is a long number that a spreadsheet has rounded. Export the column as text."
            : null);
        name = fault is null ? _cache.Add(cell, respell?.Invoke(text!) ?? text!) : null;
        return fault is null;
    }

    [GeneratedRegex(@"\A[1-9][.,][0-9]+E\+[0-9]{2}\z", RegexOptions.IgnoreCase)]
    private static partial Regex Rounded();
}
