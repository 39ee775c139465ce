using System.Text.Json;
using Survival.Core;
using Survival.Models.Explanations;
using Survival.Models.Features;
using Survival.Models.Regression;
using Survival.Models.Remaining;

namespace Survival.Models;

/// <summary>All that a model of telemetry needs to score a life.</summary>
/// <param name="Outlook">With <paramref name="Table"/>, it gives the remaining life. Both are null where the hazard model's own curve does.</param>
internal sealed record TelemetryModel(FeatureMap Features, CalibratedModel Hazard, TypicalLife Typical,
    OutlookModel? Outlook, RemainingLifeTable? Table)
{
    public SurvivalCurve? Curve(ReadOnlySpan<float> features) =>
        Outlook is null ? Hazard.Curve(features) : Table?.Curve(Outlook.BoundedLogRate(features), Hazard.BoundedLogRate(features));

    public Stored ToStored() =>
        new(Features, JsonSerializer.SerializeToElement(Hazard.Data, Json.Options), Hazard.Calibration, Typical, Outlook, Table);

    internal sealed record Stored(FeatureMap Features, JsonElement Hazard, RateCalibration Calibration,
        TypicalLife Typical, OutlookModel? Outlook, RemainingLifeTable? Table)
    {
        public TelemetryModel ToModel(ModelKind kind) => new(Features, new CalibratedModel(kind.Read(Hazard), Calibration), Typical, Outlook, Table);
    }
}
