using System.Text.Json;
using Survival.Core;
using Survival.Core.Binary;
using Survival.Models.Age;
using Survival.Models.Features;

namespace Survival.Models;

/// <summary>A fitted model with its policy. It carries all that it needs of the fleet file, does not change, and may be shared by threads.</summary>
/// <param name="population">The model of age alone.</param>
/// <param name="telemetry">Null for the model <c>age</c>.</param>
internal sealed class ComponentModel(string name, string clock, Policy policy, AgeCurve population, TelemetryModel? telemetry = null)
{
    private const int Format = 1;

    public string Name { get; } = name;

    public string Clock { get; } = clock;

    public Policy Policy { get; } = policy;

    public AgeCurve Population { get; } = population;

    public TelemetryModel? Telemetry { get; } = telemetry;

    /// <summary>The signals that it was fitted with as counters.</summary>
    public IReadOnlyList<string> Counters { get; } =
        [.. (telemetry?.Features.Channels ?? []).Where(channel => channel.Kind == ChannelKind.Gain).Select(channel => channel.Signal)];

    /// <summary>The time up to which it knows the fleet's history.</summary>
    public DateTimeOffset TrainedTo { get; init; }

    /// <summary>When the component first had a model. Planned replacements since then may be answers to alerts.</summary>
    public DateTimeOffset ServingSince { get; init; }

    public IReadOnlyList<TrainingRange> Ranges { get; init; } = [];

    /// <summary>How long a new part stays in place under the policy, until it fails or is replaced, as the backtest found.</summary>
    public SurvivalCurve? Runtime { get; init; }

    public static ComponentModel FromJson(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var format = document.RootElement.GetProperty("format").GetInt32();
            if (format is < 1 or > Format)
                throw new InvalidDataException($"This model has format version {format}, and this release reads up to {Format}. Upgrade survival.");
            var stored = document.Deserialize<Stored>(Json.Options)!;
            var telemetry = stored.Telemetry?.ToModel(
                ModelKinds.Find(stored.Name) ?? throw new InvalidDataException($"This release has no model '{stored.Name}'. Upgrade survival."));
            return new ComponentModel(stored.Name, stored.Clock, stored.Policy, stored.Population, telemetry)
            {
                TrainedTo = stored.TrainedTo,
                ServingSince = stored.ServingSince,
                Ranges = stored.Ranges,
                Runtime = stored.Runtime,
            };
        }
        catch (Exception failure) when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InvalidDataException("The stored model is damaged. Run survival refit, or promote another version.", failure);
        }
    }

    public string ToJson() =>
        Json.Write(new Stored(Format, Name, Clock, TrainedTo, ServingSince, Policy, Population, Ranges, Runtime, Telemetry?.ToStored()));

    /// <summary>Starts to score a life. Its H starts at the population's H for the age at entry.</summary>
    public LifeScore Begin(IReadOnlyDictionary<string, string> attributes, double entryAge) => new(this, attributes, entryAge);

    public LifeScore Restore(ref ByteReader reader, IReadOnlyDictionary<string, string> attributes) => new(this, attributes, ref reader);

    private sealed record Stored(
        int Format, string Name, string Clock, DateTimeOffset TrainedTo, DateTimeOffset ServingSince, Policy Policy, AgeCurve Population,
        IReadOnlyList<TrainingRange> Ranges, SurvivalCurve? Runtime, TelemetryModel.Stored? Telemetry);
}
