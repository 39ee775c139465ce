using Survival.Contracts;
using Survival.Core.Binary;
using Survival.Models.Explanations;
using Survival.Models.Features;
using Survival.Models.Lives;

namespace Survival.Models;

/// <summary>One life's figures under one model. Until its first period closes, a life follows the population's curve.</summary>
internal sealed class LifeScore : ILifeFollower
{
    private const int Format = 2;

    private readonly ComponentModel _model;
    private readonly IReadOnlyDictionary<string, string> _attributes;
    private readonly FeatureFold? _fold;
    private readonly double _entryAge;
    private double _closeAge;
    private double _rate;
    private SurvivalCurve? _curve;

    public LifeScore(ComponentModel model, IReadOnlyDictionary<string, string> attributes, double entryAge)
    {
        (_model, _attributes, _entryAge) = (model, attributes, entryAge);
        _fold = model.Telemetry is { } telemetry ? new FeatureFold(telemetry.Features, attributes) : null;
        Advance(entryAge);
    }

    public LifeScore(ComponentModel model, IReadOnlyDictionary<string, string> attributes, ref ByteReader reader)
    {
        (_model, _attributes) = (model, attributes);
        _fold = model.Telemetry is { } telemetry ? new FeatureFold(telemetry.Features, attributes) : null;
        reader.ReadVersion(Format, "life's score");
        Due = reader.ReadByte() is > 0 and var trigger ? (Trigger)(trigger - 1) : null;
        (_entryAge, Age, CumulativeHazard, _closeAge, _rate) =
            (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        _fold?.Restore(ref reader);
    }

    public double Age { get; private set; }

    public double HazardRate => HasFeatures ? _rate : _model.Population.HazardRate(Age);

    public double CumulativeHazard { get; private set; }

    /// <summary>The first trigger that fired. It stays.</summary>
    public Trigger? Due { get; private set; }

    private bool HasFeatures => _fold is { HasPeriods: true };

    private double SinceClose => HasFeatures ? Math.Max(0, Age - _closeAge) : 0;

    public void Advance(double age)
    {
        var gain = Math.Max(0, age - Age);
        Age = Math.Max(Age, age);
        CumulativeHazard = HasFeatures ? CumulativeHazard + (_rate * gain) : _model.Population.CumulativeHazard(Age);

        // A model of telemetry gives a verdict only once it has some, just as in the backtest.
        if (HasFeatures || _fold is null ? CumulativeHazard >= _model.Policy.WearThreshold : Age - _entryAge >= _model.Policy.DueAge)
            Due ??= Trigger.Wear;
    }

    public void Close(LifePeriod period)
    {
        if (_fold is null)
            return;
        _fold.Step(period);
        (_closeAge, _curve) = (period.Age, null);
        Span<float> features = stackalloc float[_model.Telemetry!.Features.Width];
        _fold.Read(_closeAge, features);
        var logRate = _model.Telemetry.Hazard.BoundedLogRate(features);
        _rate = Math.Exp(logRate);
        if (CumulativeHazard >= _model.Policy.WearThreshold)
            Due ??= Trigger.Wear;
        if (_rate >= _model.Policy.RiskThreshold)
            Due ??= Trigger.Risk;
    }

    /// <summary>The trigger that has fired, or is expected to within so many clock units.</summary>
    public Trigger? DueWithin(double clockUnits) =>
        Due ?? (UntilWear() <= clockUnits ? Trigger.Wear : UntilRisk() <= clockUnits ? Trigger.Risk : null);

    /// <summary>The clock units until a trigger is expected to fire; null where none is.</summary>
    public double? UntilDue() => Due is not null ? 0 : new[] { UntilWear(), UntilRisk() }.Min();

    public RemainingLife? RemainingLife() => Curve().Percentiles(SinceClose);

    /// <summary>The further clock units by which a share of such lives has failed; null where the model cannot reach it.</summary>
    public double? RemainingQuantile(double share) => Curve().Quantile(share, SinceClose);

    public IReadOnlyList<Reason> Reasons(FleetSettings fleet) => _model.Telemetry is { } model && HasFeatures
        ? new Reasons(Features(), model, new ReasonText(model.Features, fleet, _model.Clock, _attributes)).Find()
        : [];

    public void Write(ByteWriter writer)
    {
        writer.WriteByte(Format);
        writer.WriteByte((byte)(Due is { } trigger ? (int)trigger + 1 : 0));
        foreach (var figure in (ReadOnlySpan<double>)[_entryAge, Age, CumulativeHazard, _closeAge, _rate])
            writer.WriteDouble(figure);
        _fold?.Write(writer);
    }

    private double? UntilWear()
    {
        var policy = _model.Policy;
        var until = HasFeatures ? (policy.WearThreshold - CumulativeHazard) / _rate : policy.DueAge + (_fold is null ? 0 : _entryAge) - Age;
        return until is { } units && double.IsFinite(units) ? Math.Max(0, units) : null;
    }

    private double? UntilRisk() =>
        HasFeatures && _model.Policy.RemainingAtRisk is { } atRisk && RemainingQuantile(0.5) is { } median ? Math.Max(0, median - atRisk) : null;

    private SurvivalCurve Curve() =>
        HasFeatures ? _curve ??= _model.Telemetry!.Curve(Features()) ?? _model.Population.RemainingAt(_closeAge) : _model.Population.RemainingAt(Age);

    private float[] Features()
    {
        var features = new float[_model.Telemetry!.Features.Width];
        _fold!.Read(_closeAge, features);
        return features;
    }
}
