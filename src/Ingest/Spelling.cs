using System.Text;

namespace Survival.Ingest;

/// <summary>Compares names as people do.</summary>
internal static class Spelling
{
    private const int QuotedLength = 60;

    /// <summary>The letters and digits in lower case, so that "Engine Hours" and "engine_hours" are one name.</summary>
    public static string Key(string name)
    {
        // Punctuation stays where it tells names apart: cell1_11 from cell11_1, and rail+ from rail-.
        var text = Normalize(name, NormalizationForm.FormKC);
        bool Counts(char character, int at) => char.IsLetterOrDigit(character)
            || (at == text.Length - 1 ? character is '+' or '-' : at > 0 && char.IsDigit(text[at - 1]) && char.IsDigit(text[at + 1]));
        var key = string.Concat(text.Where(Counts)).ToLowerInvariant();
        return key.Length > 0 ? key : name;
    }

    /// <summary>"Coolant (°C)" without its unit.</summary>
    public static string WithoutBrackets(string name) => name.AsSpan().IndexOfAny('(', '[', '（') is > 0 and var at ? name[..at].TrimEnd() : name;

    /// <summary>The known name that differs from this one only in case, spaces and punctuation, if exactly one does.</summary>
    public static string? Match(string name, IReadOnlyCollection<string> known)
    {
        if (known.Count == 0)
            return null;
        if (known.Contains(name))
            return name;
        var key = Key(name);
        return known.Where(other => Key(other) == key).Distinct().ToList() is [var only] ? only : null;
    }

    public static string Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(other => Distance(Key(Shorten(word)), Key(Shorten(other)))) ?? "";

    /// <summary>A user's text for a message.</summary>
    public static string Quote(string text) => $"'{Shorten(text).Replace('\0', ' ')}'";

    public static string List(IEnumerable<string> names, int most = 12)
    {
        var all = names.ToList();
        return string.Join(", ", all.Take(most).Select(Shorten)) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }

    /// <summary>Text with a code point that Unicode forbids is left as it is.</summary>
    public static string Normalize(string text, NormalizationForm form)
    {
        try
        {
            return text.Normalize(form);
        }
        catch (ArgumentException)
        {
            return text;
        }
    }

    private static string Shorten(string text) =>
        text.Length <= QuotedLength ? text : text[..(char.IsHighSurrogate(text[QuotedLength - 1]) ? QuotedLength - 1 : QuotedLength)] + "…";

    /// <summary>Insertions and deletions between two words, which ranks an abbreviation near its word.</summary>
    private static int Distance(string one, string other)
    {
        var common = new int[one.Length + 1, other.Length + 1];
        for (var i = 1; i <= one.Length; i++)
        {
            for (var j = 1; j <= other.Length; j++)
                common[i, j] = one[i - 1] == other[j - 1] ? common[i - 1, j - 1] + 1 : Math.Max(common[i - 1, j], common[i, j - 1]);
        }

        return one.Length + other.Length - (2 * common[one.Length, other.Length]);
    }
}
