using Survival.Contracts;
using Survival.Models.Features;

namespace Survival.Models.Explanations;

/// <summary>Finds what raises a life's hazard rate: each signal in turn gets a typical life's values, and the model is asked again.</summary>
internal sealed class Reasons(float[] features, TelemetryModel model, ReasonText text)
{
    private const int Most = 3;
    private const double LeastEffect = 1.05;
    private const double GreatestEffect = 1e6;

    // A signal that training did not firmly relate to failure is named only when it does this much.
    private const double LeastUnprovenEffect = 2;

    private readonly FeatureMap _map = model.Features;
    private readonly double _logRate = model.Hazard.LogRate(features);
    private readonly float[] _changed = new float[features.Length];

    /// <summary>Strongest first. A life that is worn no faster than others of its age is compared with a typical life of any age.</summary>
    public IReadOnlyList<Reason> Find()
    {
        var typical = model.Typical.At(features[FeatureMap.AgeColumn], _map);
        var reasons = Against(typical, _ => true, (signal, columns) =>
            text.Of(signal, Strongest(columns, typical), features, typical, model.Typical.Spreads));
        if (reasons.Count > 0)
            return reasons;

        // The usage at the median age goes with the age itself, since a model may count either.
        var usualAge = model.Typical.Ages[model.Typical.Ages.Length / 2];
        var usual = model.Typical.At(usualAge, _map);
        return features[FeatureMap.AgeColumn] <= usualAge ? []
            : Against(usual, IsLifelong, (signal, _) => text.OfUse(signal, features, usual), withAge: true);
    }

    private List<Reason> Against(float[] typical, Func<int, bool> isCompared, Func<string, IEnumerable<int>, string> say, bool withAge = false) =>
    [
        .. Enumerable.Range(0, features.Length).Where(column => _map.Features[column].Signal is not null && isCompared(column))
            .GroupBy(column => _map.Features[column].Signal!)
            .Select(signal => (Columns: signal, IsProven: model.Typical.Signals.Contains(signal.Key)))
            .Where(signal => signal.IsProven || !withAge)
            .Select(signal =>
            (signal.Columns, signal.IsProven, LogEffect: LogEffect(withAge ? signal.Columns.Append(FeatureMap.AgeColumn) : signal.Columns, typical)))
            .Where(reason => reason.LogEffect >= Math.Log(reason.IsProven ? LeastEffect : LeastUnprovenEffect))
            .OrderByDescending(reason => reason.LogEffect).Take(withAge ? 1 : Most)
            .Select(reason =>
            new Reason(reason.Columns.Key, say(reason.Columns.Key, reason.Columns), Math.Min(GreatestEffect, Math.Exp(reason.LogEffect)))),
    ];

    /// <summary>Of a signal's columns, the group that does most: its level, spread or a bin, either lately or over the whole life.</summary>
    private HashSet<int> Strongest(IEnumerable<int> columns, float[] typical) =>
        [.. columns.GroupBy(column => (Input: Array.FindLastIndex(_map.Columns, first => first <= column), IsLifelong(column)))
            .MaxBy(group => LogEffect(group, typical))!];

    private bool IsLifelong(int column) =>
        _map.Features[column].Kind is FeatureKind.Usage or FeatureKind.UsageRate or FeatureKind.HighDutyCount or FeatureKind.HighDutyShare;

    private double LogEffect(IEnumerable<int> columns, float[] typical)
    {
        features.CopyTo(_changed, 0);
        foreach (var column in columns)
            _changed[column] = typical[column];
        _map.Blend(_changed);
        return _logRate - model.Hazard.LogRate(_changed);
    }
}
