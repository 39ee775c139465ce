using System.Collections.Frozen;

namespace Survival.Cli.Commands.Analyze;

internal enum EventWord
{
    Unknown,
    Failed,
    Censored,
    Ignored,

    /// <summary>"F" is a failure beside "S" or "C", and false beside "T".</summary>
    LetterF,
}

/// <summary>The words of an event column that leave no doubt.</summary>
/// <param name="actions">The user's own words from --actions, each with the action that it stands for.</param>
internal sealed class EventWords(IReadOnlyDictionary<string, string> actions)
{
    private static readonly FrozenDictionary<string, EventWord> Meanings = new (EventWord Meaning, string Words)[]
    {
        (EventWord.Failed, "1 failed failure fail fails broken breakdown corrective event dead death died yes y true t"),
        (EventWord.Censored,
            "0 censored censor right-censored suspended suspension running working survived alive ok planned preventive removed no n false s c"),
        (EventWord.LetterF, "f"),
    }.SelectMany(entry => entry.Words.Split(' ').Select(word => KeyValuePair.Create(word, entry.Meaning)))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<string, EventWord> _own = actions.DistinctBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase).ToDictionary(
        pair => pair.Key,
        pair => pair.Value switch
        {
            "failure" or "found-failed" => EventWord.Failed,
            "ignore" or "void" => EventWord.Ignored,
            _ => EventWord.Censored,
        },
        StringComparer.OrdinalIgnoreCase);

    private bool _hasTrue;
    private bool _hasSuspension;

    /// <summary>What "F" means, given the other letters read so far.</summary>
    public EventWord MeaningOfF => _hasTrue == _hasSuspension ? EventWord.Unknown : _hasTrue ? EventWord.Censored : EventWord.Failed;

    public bool HasOwnWords => _own.Count > 0;

    public EventWord Read(string word)
    {
        if (_own.TryGetValue(word, out var own) || _own.TryGetValue("*", out own))
            return own;

        _hasTrue |= word is "T" or "t";
        _hasSuspension |= word is "S" or "s" or "C" or "c";
        return Meanings.GetValueOrDefault(word);
    }
}
