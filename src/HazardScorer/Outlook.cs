using Survival.Contracts;
using Survival.Core.Binary;
using Survival.Models;

namespace Survival.HazardScorer;

/// <summary>
/// A life's remaining life and reasons as of its last closed period. They cost many runs of the model, so they are worked out once a period.
/// </summary>
internal sealed record Outlook(string LifeKey, double Age, RemainingLife? RemainingLife, IReadOnlyList<Reason> Reasons)
{
    public static Outlook Of(string lifeKey, LifeScore score, FleetSettings fleet) =>
        new(lifeKey, score.Age, score.RemainingLife(), score.Reasons(fleet));

    public RemainingLife? RemainingLifeAt(double age)
    {
        return RemainingLife is { } left ? new RemainingLife(Less(left.P10), Less(left.P50), Less(left.P90)) : null;

        double? Less(double? left) => left is { } value ? Math.Max(0, value - (age - Age)) : null;
    }

    public void Write(ByteWriter writer)
    {
        writer.WriteString(LifeKey);
        writer.WriteDouble(Age);
        writer.WriteBool(RemainingLife is not null);
        if (RemainingLife is not null)
        {
            writer.WriteOptionalDouble(RemainingLife.P10);
            writer.WriteOptionalDouble(RemainingLife.P50);
            writer.WriteOptionalDouble(RemainingLife.P90);
        }

        writer.WriteCount(Reasons.Count);
        foreach (var reason in Reasons)
        {
            writer.WriteString(reason.Signal);
            writer.WriteString(reason.Text);
            writer.WriteDouble(reason.Effect);
        }
    }

    public static Outlook Read(ref ByteReader reader)
    {
        var (key, age) = (reader.ReadString(), reader.ReadDouble());
        var left =
            reader.ReadBool() ? new RemainingLife(reader.ReadOptionalDouble(), reader.ReadOptionalDouble(), reader.ReadOptionalDouble()) : null;
        var reasons = new Reason[reader.ReadLength()];
        for (var i = 0; i < reasons.Length; i++)
            reasons[i] = new Reason(reader.ReadName(), reader.ReadString(), reader.ReadDouble());
        return new Outlook(key, age, left, reasons);
    }
}
