using Survival.Core;
using Survival.Statistics;

namespace Survival.Reports.Population;

/// <summary>Gathers one covariate, row by row. It is a quantity if every value is a number, and otherwise a category.</summary>
internal sealed class CovariateColumn(string name)
{
    /// <summary>More levels than this mean an identifier or free text, which no regression can use.</summary>
    private const int MostLevels = 200;

    /// <summary>Text among more different numbers than this is a slip, not a level.</summary>
    private const int MostNumberedLevels = 10;
    private const short Missing = -1;

    private readonly List<double> _numbers = [];
    private readonly List<short> _levelOf = [];
    private readonly OrderedDictionary<string, bool> _isNumber = [];
    private (string Text, string Place)? _firstText;

    /// <summary>False once the column cannot be a category, so that a reader need not make a string of each number.</summary>
    public bool NeedsText => _isNumber.Count <= MostLevels;

    /// <summary>The different values that are not numbers.</summary>
    public IEnumerable<string> Words => _isNumber.Where(level => !level.Value).Select(level => level.Key);

    /// <summary>Whether a cell is one of the usual spellings of "no value".</summary>
    public static bool IsMissing(string text) => text is "" or "NA" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "null" or "NULL";

    public void AddMissing() => Add(double.NaN, Missing);

    public void AddNumber(double number, string? text) => Add(number, text is null ? default : LevelOf(text, isNumber: true));

    /// <param name="place">Where it stands, for a message.</param>
    public void AddText(string text, Func<string> place)
    {
        _firstText ??= (text, place());
        Add(double.NaN, LevelOf(text, isNumber: false));
    }

    public bool Has(int row) => _levelOf[row] != Missing;

    public Covariate For(int[] rows)
    {
        if (_firstText is not var (text, place))
            return Covariate.Numeric(name, Array.ConvertAll(rows, row => _numbers[row]));
        if (_isNumber.Values.Count(isNumber => isNumber) > Math.Max(MostNumberedLevels, _isNumber.Count / 2))
            throw new InputException(
                $"{place}: the covariate '{name}' holds numbers, but here it is '{text}'. Correct that value, or leave it empty.");
        if (!NeedsText)
            throw new InputException(
                $"The covariate '{name}' has more than {MostLevels} different values that are not numbers. Merge them, or leave it out.");
        return Covariate.Category(name, rows.Select(row => _isNumber.GetAt(_levelOf[row]).Key));
    }

    private void Add(double number, short level)
    {
        _numbers.Add(number);
        _levelOf.Add(level);
    }

    private short LevelOf(string text, bool isNumber)
    {
        var level = 0;
        if (NeedsText)
            _isNumber.TryAdd(text, isNumber, out level);
        return (short)level;
    }
}
