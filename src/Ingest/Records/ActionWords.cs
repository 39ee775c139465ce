using Survival.Contracts;
using Survival.Core;

namespace Survival.Ingest.Records;

/// <summary>
/// What a maintenance system's words mean. "Replaced" and "repair" are left out on purpose: they do not say whether the part had failed,
/// and a wrong guess would bend every model.
/// </summary>
internal sealed class ActionWords(FileMapping mapping)
{
    public const string Ignore = "ignore";

    /// <summary>In a mapping, every word that is not otherwise known.</summary>
    public const string Others = "*";

    public static readonly string[] Targets = [.. Enum.GetValues<MaintenanceAction>().Select(Words.Of), Ignore];

    private static readonly Dictionary<string, string> Usual = new Dictionary<string, string>
    {
        ["install"] = "install installed installation fitted commissioned einbau",
        ["failure"] = "failure failures failed fail breakdown broken brokedown corrective correctivemaintenance cm unplanned unscheduled " +
            "unplannedmaintenance unscheduledmaintenance unplannedreplacement unscheduledremoval emergency reactive ausfall panne",
        ["planned"] = "planned preventive preventative pm scheduled preventivemaintenance preventativemaintenance plannedmaintenance " +
            "scheduledmaintenance plannedreplacement preventivereplacement scheduledreplacement scheduledremoval proactive predictive pdm " +
            "suspension suspended geplant préventif",
        ["found-failed"] = "foundfailed foundbroken",
        ["inspected"] = "inspected inspection inspect checked inspektion",
        ["removed"] = "removed remove removal retired decommissioned scrapped sold disposed",
        ["void"] = "void voided",
    }.SelectMany(action => action.Value.Split(' ').Select(word => (word, action.Key))).ToDictionary();

    private readonly Dictionary<string, string> _own = mapping.Actions.DistinctBy(pair => Spelling.Key(pair.Key))
        .ToDictionary(pair => Spelling.Key(pair.Key), pair => pair.Value);

    public static string Unknown(string word) => word.Length == 0
        ? "The action is missing."
        : $"The action {Spelling.Quote(word)} is not known. Use one of {string.Join(", ", Targets[..^1])}, " +
            "or say what it means with --actions, such as --actions WORD=failure.";

    /// <summary>Whether the word is known by name, rather than caught with all others.</summary>
    public bool Knows(string word) => _own.ContainsKey(Spelling.Key(word)) || Usual.ContainsKey(Spelling.Key(word));

    /// <summary>One of <see cref="Targets"/>, or null.</summary>
    public string? Meaning(string word) =>
        _own.GetValueOrDefault(Spelling.Key(word)) ?? Usual.GetValueOrDefault(Spelling.Key(word)) ?? _own.GetValueOrDefault(Others);
}
