using System.Text;
using Survival.Ingest.Tables;

namespace Survival.Ingest.Records;

/// <summary>Within one column, "Engine", "ENGINE" and "engine." are one word, spelt as most of the first rows spell it.</summary>
internal sealed class CommonSpellings
{
    private const int MostWords = 10_000;
    private readonly Table _table;
    private readonly int _column;
    private readonly Dictionary<string, string> _byKey = [];

    public CommonSpellings(Table table, int column)
    {
        (_table, _column) = (table, column);
        foreach (var (word, _) in table.Sample.CountBy(row => row.Text(column)).OrderByDescending(spelling => spelling.Value))
        {
            if (RecordChecks.Name(word, "name") is null)
                _byKey.TryAdd(Key(word), word);
        }
    }

    public string Of(string word)
    {
        // In symbols as short as T and t, case is all the difference.
        if (word.Length < 3)
            return word;
        var key = Key(word);
        if (!_byKey.TryGetValue(key, out var common))
            return _byKey.Count < MostWords ? _byKey[key] = word : word;
        if (common != word)
            _table.TellOnce($"{Spelling.Quote(word)} on line {_table.Line} is read as {Spelling.Quote(common)}, and so are other such variants.",
                $"case {_column}");
        return common;
    }

    /// <summary>Stricter than a header's comparison, since punctuation within a value may matter.</summary>
    private static string Key(string word) =>
        Spelling.Normalize(word, NormalizationForm.FormKC).TrimEnd('.').Replace('_', ' ').Replace("  ", " ", StringComparison.Ordinal)
            .ToUpperInvariant();
}
