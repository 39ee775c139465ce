namespace Survival.Models.Features;

/// <summary>A channel that a model reads, with what training learned of it.</summary>
/// <param name="Centre">A level's usual value, or a counter's usual gain per clock unit.</param>
/// <param name="Scale">A level's usual distance from its centre.</param>
internal sealed record Input(Channel Channel, double Centre = 0, double Scale = 1)
{
    /// <summary>The two gains per clock unit above which a counter shows heavy duty.</summary>
    public double[] HighRates { get; init; } = [];
}

/// <summary>An asset attribute as a feature: a number, or whether it equals one value.</summary>
/// <param name="Value">The value to compare with; null for a number.</param>
/// <param name="Usual">Stands in for a number that an asset lacks.</param>
internal sealed record AttributeInput(string Name, string? Value, double Usual = 0)
{
    public static double? NumberOf(string? text) =>
        double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    public float Read(IReadOnlyDictionary<string, string> attributes)
    {
        var text = attributes.GetValueOrDefault(Name);
        return Value is null ? Channel.Rounded(NumberOf(text) ?? Usual) : text == Value ? 1 : 0;
    }
}

/// <summary>The values between which all but one in a thousand of a gauge's period means lay in training, at each end.</summary>
internal sealed record TrainingRange(string Signal, double Low, double High);
