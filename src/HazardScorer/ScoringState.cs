using Survival.Contracts;
using Survival.Core.Binary;
using Survival.Core.Scoring;
using Survival.Core.Snapshots;
using Survival.Models;
using Survival.Models.Lives;

namespace Survival.HazardScorer;

/// <summary>What the scorer keeps of an asset between two snapshots. All of it can be worked out again from storage.</summary>
internal sealed class ScoringState(AssetTimeline timeline)
{
    // Raise this when the layout or the meaning changes, that of the timeline and the life scores included. Other state is then rescored.
    private const int FormatVersion = 2;

    private readonly Dictionary<Slot, Outlook> _outlooks = [];

    /// <summary>Walked up to, but not through, <see cref="Latest"/>.</summary>
    public AssetTimeline Timeline { get; } = timeline;

    public Snapshot? Latest { get; private set; }

    public IReadOnlyList<AlertMemo> Alerts { get; set; } = [];

    /// <summary>Takes a snapshot of the latest period or of a later one. An outdated revision changes nothing.</summary>
    public void MoveOnTo(Snapshot snapshot)
    {
        if (snapshot.Period > Latest?.Period)
        {
            Timeline.Fold(Latest, PeriodState.Passed);
            _outlooks.Clear();
        }
        else if (snapshot.Revision < Latest?.Revision)
        {
            return;
        }

        Latest = snapshot;
    }

    /// <summary>
    /// Works out the outlooks that hold while the latest period is open. That of an age model is cheap, and is always worked out anew.
    /// </summary>
    public void PrepareOutlooks(ScoringRules rules)
    {
        foreach (var slot in Timeline.Slots)
        {
            if (slot is { Life: { } life, Follower: LifeScore score } && !_outlooks.ContainsKey(slot)
                && rules.Models[slot.Component].Model.Name != "age")
                _outlooks[slot] = Outlook.Of(life.Key, score, rules.Fleet);
        }
    }

    public Outlook? OutlookOf(Slot slot) => _outlooks.TryGetValue(slot, out var outlook) && outlook.LifeKey == slot.Life?.Key ? outlook : null;

    /// <summary>Writes all but the alerts, which are only known once the latest snapshot has been folded too.</summary>
    public void WritePast(ByteWriter writer, ScoringRules rules)
    {
        writer.WriteByte(FormatVersion);
        writer.WriteLong(rules.Revision);
        Timeline.Write(writer);
        foreach (var slot in Timeline.Slots)
        {
            writer.WriteBool(slot.Follower is not null);
            (slot.Follower as LifeScore)?.Write(writer);
            var outlook = OutlookOf(slot);
            writer.WriteBool(outlook is not null);
            outlook?.Write(writer);
        }

        writer.WriteBool(Latest is not null);
        Latest?.Write(writer);
    }

    public static void WriteAlerts(ByteWriter writer, IReadOnlyList<AlertMemo> alerts)
    {
        writer.WriteCount(alerts.Count);
        foreach (var alert in alerts)
        {
            writer.WriteString(alert.Id);
            writer.WriteString(alert.Component);
            writer.WriteOptionalString(alert.Position);
            writer.WriteString(alert.LifeKey);
            writer.WriteOptionalLong(alert.InstalledAt);
            writer.WriteDouble(alert.Age);
            writer.WriteByte((byte)alert.Kind);
            writer.WriteBool(alert.IsOpen);
        }
    }

    /// <returns>Null where there is no state, or it was written in another format or under other rules.</returns>
    public static ScoringState? Read(ReadOnlySpan<byte> saved, ScoringRules rules, string asset, FollowLife follow)
    {
        var reader = new ByteReader(saved);
        if (saved.IsEmpty || reader.ReadByte() != FormatVersion || reader.ReadLong() != rules.Revision)
            return null;

        var state = new ScoringState(AssetTimeline.Restore(ref reader, rules.Fleet, asset, follow));
        foreach (var slot in state.Timeline.Slots)
        {
            if (reader.ReadBool())
                slot.Follower = rules.Models[slot.Component].Model.Restore(ref reader, state.Timeline.Record.Attributes);
            if (reader.ReadBool())
                state._outlooks[slot] = Outlook.Read(ref reader);
        }

        state.Latest = reader.ReadBool() ? Snapshot.Read(ref reader) : null;
        var alerts = new AlertMemo[reader.ReadLength()];
        for (var i = 0; i < alerts.Length; i++)
        {
            alerts[i] = new AlertMemo(
                reader.ReadString(), reader.ReadName(), reader.ReadOptionalString(), reader.ReadString(),
                reader.ReadOptionalLong(), reader.ReadDouble(), (AlertKind)reader.ReadByte(), reader.ReadBool());
        }

        state.Alerts = alerts;
        return state;
    }
}
