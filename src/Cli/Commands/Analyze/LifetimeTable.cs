using Survival.Core;
using Survival.Ingest;
using Survival.Ingest.Tables;
using Survival.Reports.Population;
using Survival.Statistics;

namespace Survival.Cli.Commands.Analyze;

/// <summary>Which columns hold what.</summary>
/// <param name="SetEvent">The event of every row, for a table without that column.</param>
internal sealed record LifetimeColumns(
    string Time, string? Event, string? SetEvent, string? Entry, string? Until, string? Group, IReadOnlyList<string> Covariates)
{
    public string[] Names => [.. new[] { Time, Event, Entry, Until, Group }.OfType<string>(), .. Covariates];
}

/// <summary>A table of lives, read whole. A wrong value stops the reading, since leaving its row out would bias every figure unseen.</summary>
internal sealed class LifetimeTable
{
    private const int MostGroups = 2000;
    private const string NoGroup = "(none)";
    private readonly List<Lifetime> _lives = [];
    private readonly List<int> _groupOf = [];
    private readonly OrderedDictionary<string, int> _groupNames = [];
    private readonly List<string> _warnings = [];
    private readonly string _clock;

    private LifetimeTable(Table table, ReadOptions options, LifetimeColumns columns)
    {
        var row = new LifetimeRow(table, options, columns);
        _clock = columns.Time;
        _warnings.AddRange(row.Doubts());
        Covariates = [.. columns.Covariates.Select(name => new CovariateColumn(name))];
        List<int> lettersF = [];
        var (noExposure, incomplete, firstIncomplete) = (0, 0, "");
        while (table.Read())
        {
            if (row.Life() is not var (life, word))
            {
                firstIncomplete = incomplete++ == 0 ? row.Place() : firstIncomplete;
                continue;
            }

            // Without an entry column, a failure at age 0 is a life; with one, it is a row without exposure.
            if (columns.Entry is not null && life.Entry == (life.HasFailed ? life.Until : life.Time))
            {
                noExposure++;
                if (life.WasAtRisk)
                    life = Lifetime.Censored(1, entry: 1);
            }

            if (word == EventWord.LetterF && life.WasAtRisk)
                lettersF.Add(_lives.Count);
            _lives.Add(life);
            _groupOf.Add(GroupNumber(row.Group() switch { null => "all", "" => NoGroup, var name => name }, options.Source));
            row.AddCovariates(Covariates);
        }

        SettleLetterF(lettersF, row.Words, options.Source);
        Rows = new RowCounts(_lives.Count - noExposure, noExposure, incomplete);
        if (Rows.Used == 0)
            throw new InputException($"{options.Source} has no usable row. {Rows}");
        if (incomplete > 0)
        {
            _warnings.Add($"Set aside for an empty time or entry, or an empty or ignored event: {Words.Count(incomplete, "row")}, "
                + $"the first at {firstIncomplete}.");
        }

        _warnings.AddRange(Covariates.Select(column => column.Words).Prepend(_groupNames.Keys).SelectMany(Lookalikes));
    }

    /// <summary>In the table's order, as are the covariates.</summary>
    public IReadOnlyList<Lifetime> Lives => _lives;

    public IReadOnlyList<CovariateColumn> Covariates { get; }

    public RowCounts Rows { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    public IEnumerable<LifeGroup> Groups => _groupNames.Count == 1
        ? [new LifeGroup(_groupNames.GetAt(0).Key, _clock, _lives)]
        : _groupOf.Zip(_lives).GroupBy(row => row.First, row => row.Second).Select(group =>
            new LifeGroup(_groupNames.GetAt(group.Key).Key, _clock, group.ToArray()));

    public static LifetimeTable Read(Stream stream, ReadOptions options, LifetimeColumns columns)
    {
        using var table = Table.Open(stream, options, columns.Names);
        return new LifetimeTable(table, options, columns);
    }

    /// <summary>Names are kept as they are written, as in R, but "North" beside "north" is usually a slip.</summary>
    private static IEnumerable<string> Lookalikes(IEnumerable<string> names) => names
        .Where(name => name.Any(char.IsLetter)).GroupBy(Spelling.Key).Where(alike => alike.Count() > 1).Take(3)
        .Select(alike => $"{Spelling.List(alike.Select(Spelling.Quote))} count as different values. If they are one, spell them alike.");

    private int GroupNumber(string name, string source)
    {
        _groupNames.TryAdd(name, 0, out var number);
        return number < MostGroups
            ? number
            : throw new InputException(
                $"{source}: the --group column has more than {Words.Number(MostGroups)} different values. Name a column of categories.");
    }

    private void SettleLetterF(List<int> rows, EventWords words, string source)
    {
        if (rows.Count > 0 && words.MeaningOfF == EventWord.Unknown)
            throw new InputException($"{source}: the event 'F' is ambiguous here, between failed and false. Write 1 or failed, and 0 or censored.");
        foreach (var row in words.MeaningOfF == EventWord.Censored ? rows : [])
            _lives[row] = Lifetime.Censored(_lives[row].Time, _lives[row].Entry);
    }
}
